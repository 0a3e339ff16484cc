// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_SIMD_BUNDLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_SIMD_BUNDLE_INL
#undef GUMSHOE_SIMD_BUNDLE_INL
#else
#define GUMSHOE_SIMD_BUNDLE_INL
#endif

#include "engine/simd/vector-inl.hpp"

#undef GUMSHOE_INLINE_LAMBDA
#define GUMSHOE_INLINE_LAMBDA HWY_ATTR __attribute__((always_inline))

// Four vectors that take each step together. A generator or a function is one long chain of
// dependent steps, and the processor does not look far enough ahead to overlap four such chains by
// itself.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

constexpr std::size_t kBundleLanes = 4 * kLanes;

template <class Vector>
struct Bundle {
  Vector a, b, c, d;
};
using Numbers = Bundle<V>;
using Bits = Bundle<W>;

/// Calls f on the four vectors in their order.
template <class Function, class... Bundles>
HWY_INLINE auto each(Function f, Bundles... x) -> Bundle<decltype(f(x.a...))> {
  return {f(x.a...), f(x.b...), f(x.c...), f(x.d...)};
}

#define GUMSHOE_BUNDLE_OPERATOR(op)                                           \
  template <class T>                                                          \
  HWY_INLINE Bundle<T> operator op(Bundle<T> x, Bundle<T> y) {                \
    return {x.a op y.a, x.b op y.b, x.c op y.c, x.d op y.d}; /* NOLINT: op */ \
  }
GUMSHOE_BUNDLE_OPERATOR(+)
GUMSHOE_BUNDLE_OPERATOR(-)
GUMSHOE_BUNDLE_OPERATOR(*)
GUMSHOE_BUNDLE_OPERATOR(/)
GUMSHOE_BUNDLE_OPERATOR(&)
GUMSHOE_BUNDLE_OPERATOR(|)
GUMSHOE_BUNDLE_OPERATOR(^)
GUMSHOE_BUNDLE_OPERATOR(>>)
#undef GUMSHOE_BUNDLE_OPERATOR

HWY_INLINE Numbers number(double x) {
  return {all(x), all(x), all(x), all(x)};
}

HWY_INLINE Bits bits(std::uint64_t x) {
  return {all_words(x), all_words(x), all_words(x), all_words(x)};
}

HWY_INLINE Numbers load_numbers(const double* from) {
  return {load(from), load(from + kLanes), load(from + 2 * kLanes), load(from + 3 * kLanes)};
}

HWY_INLINE Bits load_bits(const std::uint64_t* from) {
  return {hn::LoadU(Words(), from), hn::LoadU(Words(), from + kLanes),
          hn::LoadU(Words(), from + 2 * kLanes), hn::LoadU(Words(), from + 3 * kLanes)};
}

HWY_INLINE void store(Numbers x, double* to) {
  store(x.a, to);
  store(x.b, to + kLanes);
  store(x.c, to + 2 * kLanes);
  store(x.d, to + 3 * kLanes);
}

HWY_INLINE Bits bits_of(Numbers x) {
  return {bits_of(x.a), bits_of(x.b), bits_of(x.c), bits_of(x.d)};
}

HWY_INLINE Numbers from_bits(Bits x) {
  return {from_bits(x.a), from_bits(x.b), from_bits(x.c), from_bits(x.d)};
}

template <int kPlaces>
HWY_INLINE Bits shift_left(Bits x) {
  return each([](W w) GUMSHOE_INLINE_LAMBDA { return hn::ShiftLeft<kPlaces>(w); }, x);
}

template <int kPlaces>
HWY_INLINE Bits shift_right(Bits x) {
  return each([](W w) GUMSHOE_INLINE_LAMBDA { return hn::ShiftRight<kPlaces>(w); }, x);
}

/// x·y + z
HWY_INLINE Numbers mul_add(Numbers x, Numbers y, Numbers z) {
  return each([](V p, V q, V r) GUMSHOE_INLINE_LAMBDA { return hn::MulAdd(p, q, r); }, x, y, z);
}

HWY_INLINE Numbers square_root(Numbers x) {
  return each([](V v) GUMSHOE_INLINE_LAMBDA { return hn::Sqrt(v); }, x);
}

HWY_INLINE Numbers held_between(Numbers x, double least, double most) {
  return each([=](V v) GUMSHOE_INLINE_LAMBDA { return hn::Min(hn::Max(v, all(least)), all(most)); },
              x);
}

/// c0 + x·(c1 + x·(c2 + …))
template <class... Rest>
HWY_INLINE Numbers polynomial(Numbers x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return number(first);
  } else {
    return mul_add(polynomial(x, rest...), x, number(first));
  }
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
