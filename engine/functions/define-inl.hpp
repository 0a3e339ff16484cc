// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_FUNCTIONS_DEFINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_FUNCTIONS_DEFINE_INL
#undef GUMSHOE_FUNCTIONS_DEFINE_INL
#else
#define GUMSHOE_FUNCTIONS_DEFINE_INL
#endif

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/functions/function.hpp"
#include "engine/functions/quotient-inl.hpp"
#include "engine/functions/sleef-inl.hpp"
#include "engine/simd/math-inl.hpp"

// All that the files under definitions/ may use. They have no includes and no guard of their own.
HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

/// See Function.
template <Op op>
struct Define;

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

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
