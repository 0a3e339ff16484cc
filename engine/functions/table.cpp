#include <array>
#include <utility>

#include "engine/functions/function.hpp"
#include "engine/sampler/instruction.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/functions/table.cpp"
#include <hwy/foreach_target.h>

#include "engine/functions/define-inl.hpp"

HWY_BEFORE_NAMESPACE();
// The build lists every file under definitions/ in here.
#include "generated/function_definitions.hpp"

namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

template <class Result, class... Arguments>
constexpr std::size_t count_of(Result (* /*function*/)(Arguments...)) {
  return sizeof...(Arguments);
}

template <class Definition>
constexpr std::size_t kArguments = count_of(Definition::value);

template <class Definition>
double value_of(const double* x) {
  if constexpr (kArguments<Definition> == 1) return Definition::value(x[0]);
  if constexpr (kArguments<Definition> == 2) return Definition::value(x[0], x[1]);
  if constexpr (kArguments<Definition> == 3) return Definition::value(x[0], x[1], x[2]);
}

// The trials of one argument, a vector or a bundle at a time.
template <std::size_t kStep>
class Reader {
  static_assert(kStep <= kConstantWidth);

 public:
  HWY_INLINE Reader(const Frame& frame, const Operand& operand)
      : at_(frame.memory + operand.offset), step_(operand.stride * kStep) {}
  HWY_INLINE const double* next() { return std::exchange(at_, at_ + step_); }

 private:
  const double* at_;
  std::size_t step_;
};

// What a constant needs to become a block.
struct Copy {
  static HWY_INLINE V kernel(V x) { return x; }
};

template <class Definition, std::size_t kCount>
void vector_kernel(const Instruction& instruction, Frame& frame) {
  Reader<kLanes> a(frame, instruction.arguments[0]);
  Reader<kLanes> b(frame, instruction.arguments[kCount > 1 ? 1 : 0]);
  Reader<kLanes> c(frame, instruction.arguments[kCount - 1]);
  double* out = frame.memory + instruction.results[0].offset;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    const V x = load(a.next());
    if constexpr (kCount == 1) store(Definition::kernel(x), out + i);
    if constexpr (kCount == 2) store(Definition::kernel(x, load(b.next())), out + i);
    if constexpr (kCount == 3)
      store(Definition::kernel(x, load(b.next()), load(c.next())), out + i);
  }
}

template <class Definition, std::size_t kCount>
void bundle_kernel(const Instruction& instruction, Frame& frame) {
  static_assert(kCount <= 2);
  Reader<kBundleLanes> a(frame, instruction.arguments[0]);
  Reader<kBundleLanes> b(frame, instruction.arguments[kCount - 1]);
  double* out = frame.memory + instruction.results[0].offset;
  for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
    const Numbers x = load_numbers(a.next());
    if constexpr (kCount == 1) store(Definition::kernel(x), out + i);
    if constexpr (kCount == 2) store(Definition::kernel(x, load_numbers(b.next())), out + i);
  }
}

template <class... Arguments>
constexpr bool gives_bundle(Numbers (* /*kernel*/)(Arguments...)) {
  return true;
}
template <class... Arguments>
constexpr bool gives_bundle(V (* /*kernel*/)(Arguments...)) {
  return false;
}

template <class Definition>
constexpr Kernel kernel_of() {
  if constexpr (gives_bundle(Definition::kernel)) {
    return bundle_kernel<Definition, kArguments<Definition>>;
  } else {
    return vector_kernel<Definition, kArguments<Definition>>;
  }
}

constexpr auto kFirst = static_cast<std::size_t>(Op::add);
using Indices = std::make_index_sequence<static_cast<std::size_t>(Op::end) - kFirst>;
template <std::size_t index>
using Nth = Define<static_cast<Op>(kFirst + index)>;

template <std::size_t... i>
constexpr std::array<Kernel, sizeof...(i)> kernels(std::index_sequence<i...> /*all*/) {
  return {kernel_of<Nth<i>>()...};
}

template <std::size_t... i>
constexpr std::array<Function, sizeof...(i)> table(std::index_sequence<i...> /*all*/) {
  return {Function{Nth<i>::kFacts, static_cast<Op>(kFirst + i), kArguments<Nth<i>>,
                   value_of<Nth<i>>, Nth<i>::partial, Nth<i>::range}...};
}

}  // namespace

Kernel find_elementwise(Op op) {
  static constexpr auto kKernels = kernels(Indices());
  if (op == Op::constant) return vector_kernel<Copy, 1>;
  return kKernels.at(static_cast<std::size_t>(op) - kFirst);
}

// All but the kernels come from the code that runs on any processor.
#if HWY_TARGET == HWY_STATIC_TARGET
constexpr auto kFunctions = table(Indices());
#endif

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

std::span<const Function> functions() {
  return HWY_STATIC_DISPATCH(kFunctions);
}

Kernel elementwise_kernel(Op op) {
  return GUMSHOE_DISPATCH(find_elementwise)(op);
}

}  // namespace gumshoe::engine
#endif
