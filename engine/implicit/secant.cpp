#include "engine/implicit/secant.hpp"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/implicit/secant.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {

// A trial keeps the first root that it settles on, so its neighbours cannot change it.
bool secant_block(Residual::Block& block, const RootSearch& search, double* roots) {
  constexpr int kMostSteps = 14;
  // Of the distance from the start. The step is still taken, which leaves an error far below it.
  const V last_step = all(1e-7);
  const V start = all(search.start);
  const V noise = all(search.noise);
  const V low = all(search.bracket.low);
  const V high = all(search.bracket.high);
  alignas(64) BlockValues last_y;
  alignas(64) BlockValues last_h;
  alignas(64) BlockValues small_h;
  double* y = block.unknown();
  for (std::size_t i = 0; i < kBlock; i += kLanes) store(start, y + i);
  const double* h = block.evaluate();
  const V inverse_slope = all(1 / search.slope);
  for (std::size_t i = 0; i < kBlock; i += kLanes) {
    const V first = load(h + i);
    store(start, last_y.data() + i);
    store(first, last_h.data() + i);
    store(hn::Abs(first) * all(1e-4), small_h.data() + i);
    store(hn::IfThenElse(hn::Abs(first) <= noise, start, all(NAN)), roots + i);
    store(start - first * inverse_slope, y + i);
  }
  for (int step = 0; step < kMostSteps; ++step) {
    h = block.evaluate();
    Mask all_found = start == start;
    for (std::size_t i = 0; i < kBlock; i += kLanes) {
      const V here = load(y + i);
      const V value = load(h + i);
      const V change = value * (here - load(last_y.data() + i)) / (value - load(last_h.data() + i));
      const Mask at_noise = hn::Abs(value) <= noise;
      const V next = hn::IfThenElse(at_noise, here, here - change);
      const Mask converged = hn::And(hn::Abs(change) <= last_step * hn::Abs(here - start),
                                     hn::Abs(value) <= load(small_h.data() + i));
      const Mask settled = hn::And(hn::Or(at_noise, converged), hn::And(low <= next, next <= high));
      const V old = load(roots + i);
      const V root = hn::IfThenElse(hn::AndNot(old == old, settled), next, old);
      all_found = hn::And(all_found, root == root);
      store(root, roots + i);
      store(here, last_y.data() + i);
      store(value, last_h.data() + i);
      store(next, y + i);
    }
    if (hn::AllTrue(Doubles(), all_found)) return true;
  }
  return false;
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

bool secant_roots(Residual::Block& block, const RootSearch& search, double* roots) {
  return GUMSHOE_DISPATCH(secant_block)(block, search, roots);
}

}  // namespace gumshoe::engine
#endif
