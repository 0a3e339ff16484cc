// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_RANDOM_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_RANDOM_MATH_INL
#undef GUMSHOE_RANDOM_MATH_INL
#else
#define GUMSHOE_RANDOM_MATH_INL
#endif

#include <numbers>

#include "engine/simd/vector-inl.hpp"

// Elementary functions for the generators, whose arguments lie in known ranges. They check no
// domain. The polynomials are Chebyshev fits, good to a few units in the last place.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

/// factor·ln x, for a positive normal number.
HWY_INLINE V scaled_log(V x, double factor) {
  // x = 2^e·m with m in [√½, √2), and ln m = 2·atanh((m − 1)/(m + 1)).
  const W root_half = bits_of(all(std::numbers::sqrt2 / 2));
  const W shifted = bits_of(x) + (bits_of(all(1)) - root_half);
  const V e =
      from_bits(hn::Or(hn::ShiftRight<52>(shifted), bits_of(all(0x1p52)))) - all(0x1p52 + 1023);
  const V m = from_bits(hn::And(shifted, all_words((1ULL << 52U) - 1)) + root_half);
  const V s = (m - all(1)) / (m + all(1));
  const V series = polynomial(s * s, factor * 2.0000000000000004, factor * 0.6666666666655285,
                              factor * 0.40000000061773056, factor * 0.2857141601597565,
                              factor * 0.22223434921408206, factor * 0.18121922003893642,
                              factor * 0.16837813568898644);
  return hn::MulAdd(s, series, e * all(factor * std::numbers::ln2));
}

/// 2^x − `less`, for |x| < 1022. Exact near x = 0 when `less` is 1.
HWY_INLINE V two_to_the(V x, double less = 0) {
  const V magic = all(0x1.8p52 + 1023);
  const V biased = x + magic;
  const V r = x - (biased - magic);
  const V whole = from_bits(hn::ShiftLeft<52>(bits_of(biased)));
  const V rest =
      r * polynomial(r, 0.6931471805599453, 0.24022650695910097, 0.0555041086648216,
                     0.009618129107606888, 0.0013333558146416936, 0.0001540353044173605,
                     1.525273382983612e-05, 1.321544258792169e-06, 1.0178062445845774e-07,
                     7.072585949269223e-09, 4.4549605981865186e-10);
  return hn::MulAdd(whole, rest, whole - all(less));
}

// The next three hold for |x| ≤ ½.
HWY_INLINE V sin_half_pi(V x) {
  return x * polynomial(x * x, 1.5707963267948966, -0.6459640975062443, 0.07969262624604301,
                        -0.004681754132340976, 0.0001604411507421909, -3.59864335298231e-06,
                        5.633933781537854e-08);
}

HWY_INLINE V cos_half_pi(V x) {
  return polynomial(x * x, 1.0, -1.2337005501361513, 0.25366950789986475, -0.02086348073494657,
                    0.000919259950041661, -2.520013526428479e-05, 4.6552961874867623e-07);
}

HWY_INLINE V sin_pi(V x) {
  return x * polynomial(x * x, 3.1415926535897927, -5.1677127800497855, 2.5501640398618677,
                        -0.599264528825224, 0.08214587881631043, -0.0073703643265304155,
                        0.0004659870158043378, -2.113362735205297e-05);
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
