#include <cmath>
#include <utility>

#include "engine/sampler/instruction.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/sampler/elementwise.cpp"
#include <hwy/foreach_target.h>

#include "engine/sampler/quotient-inl.hpp"
#include "engine/sampler/sleef-inl.hpp"
#include "engine/simd/math-inl.hpp"

// Each operation means what engine/graph/plain.cpp says, undefined arguments included.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

HWY_INLINE V if_defined(V a, V b, V result) {
  return hn::IfThenElse(hn::And(a == a, b == b), result, all(NAN));
}

HWY_INLINE V truth(V a, V b, Mask holds) {
  return if_defined(a, b, hn::IfThenElseZero(holds, all(1)));
}

HWY_INLINE bool all_within(Numbers x, double limit) {
  const auto within = [limit](V v) GUMSHOE_INLINE_LAMBDA { return hn::Abs(v) <= all(limit); };
  return hn::AllTrue(Doubles(),
                     hn::And(hn::And(within(x.a), within(x.b)), hn::And(within(x.c), within(x.d))));
}

// e^x where |x| ≤ `limit`, and full(arguments) elsewhere. Each trial chooses for itself, whatever
// its neighbours are.
template <class Full, class... Arguments>
HWY_INLINE Numbers exponential_or(Numbers x, double limit, Full full, Arguments... arguments) {
  const Numbers quick = e_to_the(x);
  if (all_within(x, limit)) return quick;
  const auto choose = [limit](V exponent, V inside, V outside) GUMSHOE_INLINE_LAMBDA {
    return hn::IfThenElse(hn::Abs(exponent) <= all(limit), inside, outside);
  };
  return each(choose, x, quick, each(full, arguments...));
}

HWY_INLINE V full_power(V a, V b) {
  return if_defined(a, b, sleef::pow(a, b));
}

// exp(b·ln a) is several times as quick as pow, but its error grows with the exponent: up to this
// one it stays below 1 part in 10¹⁴.
HWY_INLINE Numbers power(Numbers a, Numbers b) {
  constexpr double kModerate = 8;
  return exponential_or(b * each(sleef::log, a), kModerate, full_power, a, b);
}

template <Op op>
HWY_INLINE V unary(V x) {
  if constexpr (op == Op::negate) return hn::Neg(x);
  if constexpr (op == Op::abs) return hn::Abs(x);
  if constexpr (op == Op::sqrt) return hn::Sqrt(x);
  if constexpr (op == Op::log) return sleef::log(x);
  if constexpr (op == Op::log10) return sleef::log10(x);
  if constexpr (op == Op::sin) return sleef::sin(x);
  if constexpr (op == Op::cos) return sleef::cos(x);
  if constexpr (op == Op::tan) return sleef::tan(x);
  if constexpr (op == Op::asin) return sleef::asin(x);
  if constexpr (op == Op::acos) return sleef::acos(x);
  if constexpr (op == Op::atan) return sleef::atan(x);
  if constexpr (op == Op::sinh) return sleef::sinh(x);
  if constexpr (op == Op::cosh) return sleef::cosh(x);
  if constexpr (op == Op::tanh) return sleef::tanh(x);
  return x;
}

template <Op op>
HWY_INLINE V binary(V a, V b) {
  if constexpr (op == Op::add) return a + b;
  if constexpr (op == Op::subtract) return a - b;
  if constexpr (op == Op::multiply) return a * b;
  if constexpr (op == Op::atan2) return sleef::atan2(a, b);
  if constexpr (op == Op::hypot) return if_defined(a, b, sleef::hypot(a, b));
  if constexpr (op == Op::minimum) return if_defined(a, b, hn::IfThenElse(b < a, b, a));
  if constexpr (op == Op::maximum) return if_defined(a, b, hn::IfThenElse(a < b, b, a));
  if constexpr (op == Op::less) return truth(a, b, a < b);
  if constexpr (op == Op::less_equal) return truth(a, b, a <= b);
  if constexpr (op == Op::equal) return truth(a, b, a == b);
  if constexpr (op == Op::both) return truth(a, b, hn::And(a != all(0), b != all(0)));
  if constexpr (op == Op::either) return truth(a, b, hn::Or(a != all(0), b != all(0)));
  return a;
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

template <Op op>
void vector_kernel(const Instruction& instruction, Frame& frame) {
  constexpr std::size_t kArity = op == Op::select ? 3 : op >= Op::add && op <= Op::either ? 2 : 1;
  Reader<kLanes> a(frame, instruction.arguments[0]);
  Reader<kLanes> b(frame, instruction.arguments[kArity > 1 ? 1 : 0]);
  Reader<kLanes> c(frame, instruction.arguments[kArity - 1]);
  double* out = frame.memory + instruction.results[0].offset;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    const V x = load(a.next());
    if constexpr (kArity == 1) store(unary<op>(x), out + i);
    if constexpr (kArity == 2) store(binary<op>(x, load(b.next())), out + i);
    if constexpr (kArity == 3) {
      store(if_defined(x, x, hn::IfThenElse(x != all(0), load(b.next()), load(c.next()))), out + i);
    }
  }
}

template <Op op>
void bundle_kernel(const Instruction& instruction, Frame& frame) {
  Reader<kBundleLanes> a(frame, instruction.arguments[0]);
  Reader<kBundleLanes> b(frame, instruction.arguments[op == Op::exp ? 0 : 1]);
  double* out = frame.memory + instruction.results[0].offset;
  for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
    const Numbers x = load_numbers(a.next());
    if constexpr (op == Op::exp) store(exponential_or(x, 700, sleef::exp, x), out + i);
    if constexpr (op == Op::divide) store(quotient(x, load_numbers(b.next())), out + i);
    if constexpr (op == Op::power) store(power(x, load_numbers(b.next())), out + i);
  }
}

template <Op op>
constexpr Kernel kernel_of() {
  if constexpr (op == Op::exp || op == Op::divide || op == Op::power) {
    return bundle_kernel<op>;
  } else {
    return vector_kernel<op>;
  }
}

template <std::size_t... op>
Kernel from_table(Op wanted, std::index_sequence<op...> /*all operations*/) {
  static constexpr Kernel kKernels[] = {kernel_of<static_cast<Op>(op)>()...};
  return kKernels[static_cast<std::size_t>(wanted)];
}

}  // namespace

// The kernel of Op::constant copies its argument.
Kernel find_elementwise(Op op) {
  return from_table(op, std::make_index_sequence<static_cast<std::size_t>(Op::select) + 1>());
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

Kernel elementwise_kernel(Op op) {
  return GUMSHOE_DISPATCH(find_elementwise)(op);
}

}  // namespace gumshoe::engine
#endif
