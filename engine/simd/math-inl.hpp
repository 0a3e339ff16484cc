// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_SIMD_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_SIMD_MATH_INL
#undef GUMSHOE_SIMD_MATH_INL
#else
#define GUMSHOE_SIMD_MATH_INL
#endif

#include <numbers>

#include "engine/simd/bundle-inl.hpp"

// Elementary functions of arguments that lie in known ranges. They check no
// domain. The polynomials are Chebyshev fits, good to a few units in the last place.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

/// ln x = exponent·ln 2 + 2·atanh(ratio)
struct ReducedLog {
  Numbers exponent;
  Numbers ratio;
};

/// For a positive normal number.
HWY_INLINE ReducedLog reduce_log(Numbers x) {
  // x = 2^e·m with m in [√½, √2).
  const Bits root_half = bits_of(number(std::numbers::sqrt2 / 2));
  const Bits shifted = bits_of(x) + (bits_of(number(1)) - root_half);
  const Numbers e =
      from_bits(shift_right<52>(shifted) | bits_of(number(0x1p52))) - number(0x1p52 + 1023);
  const Numbers m = from_bits((shifted & bits((1ULL << 52U) - 1)) + root_half);
  return {e, (m - number(1)) / (m + number(1))};
}

/// factor·ln x
HWY_INLINE Numbers scaled_log(ReducedLog x, double factor) {
  const Numbers series = polynomial(x.ratio * x.ratio, factor * 2.0000000000000004,
                                    factor * 0.6666666666655285, factor * 0.40000000061773056,
                                    factor * 0.2857141601597565, factor * 0.22223434921408206,
                                    factor * 0.18121922003893642, factor * 0.16837813568898644);
  return mul_add(x.ratio, series, x.exponent * number(factor * std::numbers::ln2));
}

HWY_INLINE Numbers scaled_log(Numbers x, double factor) {
  return scaled_log(reduce_log(x), factor);
}

// Adding this rounds to a whole number, and leaves the exponent of its power of two in the low
// bits.
constexpr double kExponentBias = 0x1.8p52 + 1023;

/// 2^(k + r) − `less`, given k + kExponentBias, for |r| ≤ ½.
HWY_INLINE Numbers two_to_the_sum(Numbers biased, Numbers r, double less) {
  const Numbers whole = from_bits(shift_left<52>(bits_of(biased)));
  const Numbers rest =
      r * polynomial(r, 0.6931471805599453, 0.24022650695910097, 0.0555041086648216,
                     0.009618129107606888, 0.0013333558146416936, 0.0001540353044173605,
                     1.525273382983612e-05, 1.321544258792169e-06, 1.0178062445845774e-07,
                     7.072585949269223e-09, 4.4549605981865186e-10);
  return mul_add(whole, rest, less == 0 ? whole : whole - number(less));
}

/// 2^x − `less`, for |x| < 1022. Exact near x = 0 when `less` is 1.
HWY_INLINE Numbers two_to_the(Numbers x, double less = 0) {
  const Numbers biased = x + number(kExponentBias);
  return two_to_the_sum(biased, x - (biased - number(kExponentBias)), less);
}

/// For |x| ≤ 700.
HWY_INLINE Numbers e_to_the(Numbers x) {
  // ln 2 in two parts, the first so short that its product with k is exact (Cody and Waite).
  constexpr double kHigh = 0x1.62e42fefp-1;
  constexpr double kLow = 0x1.473de6af278edp-34;
  const Numbers biased = mul_add(x, number(std::numbers::log2e), number(kExponentBias));
  const Numbers k = biased - number(kExponentBias);
  const Numbers rest = mul_add(k, number(-kLow), mul_add(k, number(-kHigh), x));
  return two_to_the_sum(biased, rest * number(std::numbers::log2e), 0);
}

// The next three hold for |x| ≤ ½.
HWY_INLINE Numbers sin_half_pi(Numbers x) {
  return x * polynomial(x * x, 1.5707963267948966, -0.6459640975062443, 0.07969262624604301,
                        -0.004681754132340976, 0.0001604411507421909, -3.59864335298231e-06,
                        5.633933781537854e-08);
}

HWY_INLINE Numbers cos_half_pi(Numbers x) {
  return polynomial(x * x, 1.0, -1.2337005501361513, 0.25366950789986475, -0.02086348073494657,
                    0.000919259950041661, -2.520013526428479e-05, 4.6552961874867623e-07);
}

HWY_INLINE Numbers sin_pi(Numbers x) {
  return x * polynomial(x * x, 3.1415926535897927, -5.1677127800497855, 2.5501640398618677,
                        -0.599264528825224, 0.08214587881631043, -0.0073703643265304155,
                        0.0004659870158043378, -2.113362735205297e-05);
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
