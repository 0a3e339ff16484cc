// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_FUNCTIONS_QUOTIENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_FUNCTIONS_QUOTIENT_INL
#undef GUMSHOE_FUNCTIONS_QUOTIENT_INL
#else
#define GUMSHOE_FUNCTIONS_QUOTIENT_INL
#endif

#include "engine/simd/bundle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX3
/// a/b with the bits of a division, but nearly always without the divider.
HWY_INLINE V quotient_by_products(V a, V b) {
  const V rough{_mm512_rcp14_pd(b.raw)};
  const V error = hn::NegMulAdd(b, rough, all(1));
  const V reciprocal = hn::MulAdd(rough, hn::MulAdd(error, error, error), rough);
  const V estimate = a * reciprocal;
  // The correction is good to 2⁻⁴⁰ of itself, so the exact quotient lies between these two before
  // they are rounded. Where they round alike, so does it.
  const V correction = hn::NegMulAdd(b, estimate, a) * reciprocal;
  const V one_side = hn::MulAdd(correction, all(1 - 0x1p-38), estimate);
  const V other_side = hn::MulAdd(correction, all(1 + 0x1p-38), estimate);
  // Within these magnitudes no step underflows or overflows.
  constexpr int kLesserMagnitude = 0b1010;
  constexpr int kGreaterMagnitude = 0b1011;
  const Mask ordinary = hn::And(V{_mm512_range_pd(a.raw, b.raw, kLesserMagnitude)} > all(0x1p-300),
                                V{_mm512_range_pd(a.raw, b.raw, kGreaterMagnitude)} < all(0x1p300));
  if (HWY_LIKELY(hn::AllTrue(Doubles(), hn::And(ordinary, one_side == other_side))))
    return one_side;
  return a / b;
}
#endif

/// The divider is no wider for AVX-512 than for AVX2, so there the multipliers take half its work.
HWY_INLINE Numbers quotient(Numbers x, Numbers y) {
#if HWY_TARGET == HWY_AVX3
  return {x.a / y.a, quotient_by_products(x.b, y.b), x.c / y.c, quotient_by_products(x.d, y.d)};
#else
  return x / y;
#endif
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
