#include <cmath>

#include "engine/sampler/instruction.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/sampler/elementwise.cpp"
#include <hwy/foreach_target.h>

#include "engine/sampler/sleef-inl.hpp"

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

// exp(b·ln a) is three times as quick as pow, but its error grows with the exponent: up to this
// one it stays below 1 part in 10¹⁴. Each trial chooses for itself, whatever its neighbours are.
HWY_INLINE V power(V a, V b) {
  constexpr double kModerate = 8;
  const V exponent = b * sleef::log(a);
  const Mask moderate = hn::Abs(exponent) <= all(kModerate);
  if (hn::AllTrue(Doubles(), moderate)) return sleef::exp(exponent);
  const V full = if_defined(a, b, sleef::pow(a, b));
  return hn::AllFalse(Doubles(), moderate) ? full
                                           : hn::IfThenElse(moderate, sleef::exp(exponent), full);
}

template <Op op>
HWY_INLINE V unary(V x) {
  if constexpr (op == Op::negate) return hn::Neg(x);
  if constexpr (op == Op::abs) return hn::Abs(x);
  if constexpr (op == Op::sqrt) return hn::Sqrt(x);
  if constexpr (op == Op::exp) return sleef::exp(x);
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
  if constexpr (op == Op::divide) return a / b;
  if constexpr (op == Op::power) return power(a, b);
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

class Reader {
 public:
  HWY_INLINE Reader(const Frame& frame, const Operand& operand)
      : at_(frame.memory + operand.offset), step_(operand.stride * kLanes) {}
  HWY_INLINE V next() {
    const V value = load(at_);
    at_ += step_;
    return value;
  }

 private:
  const double* at_;
  std::size_t step_;
};

template <Op op>
void kernel(const Instruction& instruction, Frame& frame) {
  constexpr std::size_t kArity = op == Op::select ? 3 : op >= Op::add && op <= Op::either ? 2 : 1;
  Reader a(frame, instruction.arguments[0]);
  Reader b(frame, instruction.arguments[kArity > 1 ? 1 : 0]);
  Reader c(frame, instruction.arguments[kArity - 1]);
  double* out = frame.memory + instruction.results[0].offset;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    const V x = a.next();
    if constexpr (kArity == 1) store(unary<op>(x), out + i);
    if constexpr (kArity == 2) store(binary<op>(x, b.next()), out + i);
    if constexpr (kArity == 3) {
      store(if_defined(x, x, hn::IfThenElse(x != all(0), b.next(), c.next())), out + i);
    }
  }
}

template <std::size_t... op>
Kernel from_table(Op wanted, std::index_sequence<op...> /*all operations*/) {
  static constexpr Kernel kKernels[] = {kernel<static_cast<Op>(op)>...};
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
