#include "engine/summary/block_sums.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/summary/block_sums.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/bundle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

HWY_INLINE Extremes across_lanes(V least, V greatest) {
  // Adding zero turns −0 into 0, which would otherwise depend on the lanes' order.
  return {hn::GetLane(hn::MinOfLanes(Doubles(), least)) + 0.0,
          hn::GetLane(hn::MaxOfLanes(Doubles(), greatest)) + 0.0};
}

bool all_finite(const double* values) {
  return std::all_of(values, values + kBlock, [](double x) { return std::isfinite(x); });
}

bool powers(const double* values, const Bins& bins, FourSums& sums, std::int32_t* cells,
            Extremes& extremes) {
  const hn::Rebind<std::int32_t, Doubles> indices;
  const V inverse_scale = all(bins.inverse_scale);
  const V centre = all(bins.scaled_centre);
  const V origin = all(bins.origin);
  const V cells_per_unit = all(bins.cells_per_unit);
  const V last = all(static_cast<double>(bins.cell_count() - 1));
  V least = all(HUGE_VAL);
  V greatest = all(-HUGE_VAL);
  FourSums updated;
  bool suspect = false;
  for (std::size_t part = 0; part < kParts; part += kLanes) {
    V s[4];
    for (std::size_t k = 0; k < 4; ++k) s[k] = load(&sums.parts[k * kParts + part]);
    for (std::size_t i = part; i < kBlock; i += kParts) {
      const V x = load(values + i);
      const V z = hn::MulSub(x, inverse_scale, centre);
      const V square = z * z;
      s[0] = s[0] + z;
      s[1] = s[1] + square;
      s[2] = hn::MulAdd(square, z, s[2]);
      s[3] = hn::MulAdd(square, square, s[3]);
      least = hn::Min(least, x);
      greatest = hn::Max(greatest, x);
      const V position = hn::Max(hn::Min((x - origin) * cells_per_unit, last), all(0));
      hn::StoreU(hn::DemoteTo(indices, position), indices, cells + i);
    }
    for (std::size_t k = 0; k < 4; ++k) store(s[k], &updated.parts[k * kParts + part]);
    suspect = suspect || !hn::AllTrue(Doubles(), s[1] < all(HUGE_VAL));
  }
  if (suspect && !all_finite(values)) return false;
  sums = updated;
  extremes = across_lanes(least, greatest);
  return true;
}

void cross(const double* a, const double* b, FourSums& sums) {
  for (std::size_t part = 0; part < kParts; part += kLanes) {
    V s[4];
    for (std::size_t k = 0; k < 4; ++k) s[k] = load(&sums.parts[k * kParts + part]);
    for (std::size_t i = part; i < kBlock; i += kParts) {
      const V x = load(a + i);
      const V y = load(b + i);
      const V product = x * y;
      s[0] = s[0] + product;
      s[1] = hn::MulAdd(product, product, s[1]);
      s[2] = hn::MulAdd(product, x * x, s[2]);
      s[3] = hn::MulAdd(product, y * y, s[3]);
    }
    for (std::size_t k = 0; k < 4; ++k) store(s[k], &sums.parts[k * kParts + part]);
  }
}

void centre(const double* values, const Bins& bins, double* centred) {
  const V inverse_scale = all(bins.inverse_scale);
  const V offset = all(bins.scaled_centre);
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    store(hn::MulSub(load(values + i), inverse_scale, offset), centred + i);
  }
}

Extremes extremes(const double* values) {
  V least[2] = {all(HUGE_VAL), all(HUGE_VAL)};
  V greatest[2] = {all(-HUGE_VAL), all(-HUGE_VAL)};
  for (std::size_t i = 0; i < kBlock; i += 2 * kLanes) {
#pragma GCC unroll 2
    for (std::size_t k = 0; k < 2; ++k) {
      const V x = load(values + i + k * kLanes);
      least[k] = hn::IfThenElse(x < least[k], x, least[k]);
      greatest[k] = hn::IfThenElse(x > greatest[k], x, greatest[k]);
    }
  }
  return across_lanes(hn::Min(least[0], least[1]), hn::Max(greatest[0], greatest[1]));
}

template <bool kBelow>
HWY_INLINE double count_beyond(const double* values, V limit) {
  const auto one_less_if_met = [limit](V x) GUMSHOE_INLINE_LAMBDA {
    return bits_of(hn::VecFromMask(Doubles(), kBelow ? x < limit : x > limit));
  };
  Bits negated = bits(0);
  Numbers sums = number(0);  // only to find a NaN
  for (std::size_t i = 0; i < kBlock; i += kBundleLanes) {
    const Numbers x = load_numbers(values + i);
    negated = negated + each(one_less_if_met, x);
    sums = sums + x;
  }
  const V sum = (sums.a + sums.b) + (sums.c + sums.d);
  if (!hn::AllTrue(Doubles(), sum == sum)) return NAN;
  return static_cast<double>(
      0 - hn::GetLane(hn::SumOfLanes(Words(), (negated.a + negated.b) + (negated.c + negated.d))));
}

double hits(const double* values, const Threshold& threshold) {
  return threshold.below ? count_beyond<true>(values, all(threshold.limit))
                         : count_beyond<false>(values, all(threshold.limit));
}

}  // namespace

BlockKernels kernels() {
  return {powers, cross, centre, extremes, hits};
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

BlockKernels block_kernels() {
  return GUMSHOE_DISPATCH(kernels)();
}

}  // namespace gumshoe::engine
#endif
