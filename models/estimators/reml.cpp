#include "models/estimators/estimator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/estimators/reml.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

/// The restricted likelihood can have several maxima when the uncertainties differ widely, so every
/// change of sign of its slope on a geometric grid is solved, and the highest maximum wins.
class Reml final : public RandomEffectsMean {
 public:
  explicit Reml(const VectorObject& trials) : RandomEffectsMean(trials) {}

 private:
  V estimate_tau2() override {
    // Beyond the plain sum of squares the likelihood can only fall.
    V squares = all(0);
    V least_variance = all(kInfinity);
    for (std::size_t i = 0; i < trials_.plan.size(); ++i) {
      squares = squares + trials_.included[i] * fit_.residual(i) * fit_.residual(i);
      least_variance = hn::Min(least_variance, trials_.variance[i]);
    }
    const V finest = least_variance * all(0.1);
    const Point zero = plan_.blocks.empty() ? Point{all(0), slope()} : at(all(0));
    V best = all(0);
    Mask has_maximum = hn::Not(zero.slope > all(0));
    Point high = at(top_of_grid(squares, least_variance, finest));
    Mask scanning = hn::And(squares > all(0), squares < all(kInfinity));
    while (any(scanning)) {
      Point low = zero;
      const Mask found = descend(scanning, finest, zero, low, high);
      if (!any(found)) break;
      const V root = refine(found, low, high);
      Mask better = hn::AndNot(has_maximum, found);
      if (any(hn::And(found, has_maximum))) {
        const V to_beat = deviance_at(best);
        better = hn::Or(better, hn::And(found, deviance_at(root) < to_beat));
      }
      best = hn::IfThenElse(better, root, best);
      has_maximum = hn::Or(has_maximum, found);
      high = low;
      scanning = hn::And(found, low.tau2 > all(0));
    }
    return best;
  }

  // Passes over the points of the grid where the likelihood surely falls. For independent results,
  // yᵀP²y ≤ squares/(least variance + τ²)² and tr P ≥ n/(mean variance + τ²) − loops·largest
  // weight.
  [[nodiscard]] V top_of_grid(V squares, V least_variance, V finest) const {
    V top = squares * all(1.01);
    if (!plan_.blocks.empty()) return top;
    const V loops = whole(plan_.loops.size());
    const V n = trials_.dof() + loops;
    V variances = all(0);
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      variances = variances + trials_.included[i] * trials_.variance[i];
    }
    for (;;) {
      const V third = top * all(1.0 / 3);
      const V least = least_variance + third;
      const V total = variances + n * third;
      const Mask falls = hn::And(
          third > finest, all(1.01) * squares * total < (n * n * least - loops * total) * least);
      if (!any(falls)) return top;
      top = hn::IfThenElse(falls, third, top);
    }
  }

  V deviance_at(V tau2) {
    fit_.fit(tau2);
    return fit_.deviance();
  }

  struct Point {
    V tau2;
    V slope;  // has the sign of the likelihood's
  };

  static Point pick(Mask mask, const Point& yes, const Point& no) {
    return {hn::IfThenElse(mask, yes.tau2, no.tau2), hn::IfThenElse(mask, yes.slope, no.slope)};
  }

  [[nodiscard]] V slope() const {
    const LeastSquares::Residuals sums = fit_.residuals();
    return sums.chi2_fall / sums.trace - all(1);
  }

  Point at(V tau2) {
    fit_.fit(tau2);
    return {tau2, slope()};
  }

  // Moves `high` down the grid until a maximum lies between `low` and it; says where one does.
  Mask descend(Mask searching, V finest, const Point& zero, Point& low, Point& high) {
    Mask found = no_lane();
    while (any(searching)) {
      const V third = high.tau2 * all(1.0 / 3);
      const Mask above_zero = hn::And(searching, third > finest);
      const Point next = any(above_zero) ? at(hn::IfThenElseZero(above_zero, third)) : zero;
      const Mask crossed = hn::And(searching, hn::AndNot(high.slope > all(0), next.slope > all(0)));
      searching = hn::AndNot(crossed, searching);
      found = hn::Or(found, crossed);
      low = pick(crossed, next, low);
      high = pick(searching, next, high);
      searching = hn::And(searching, next.tau2 > all(0));
    }
    return found;
  }

  // The Illinois form of false position, which keeps the root between its two points.
  V refine(Mask open, Point older, Point newer) {
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      const V width = newer.tau2 - older.tau2;
      open = hn::And(open, hn::And(hn::Abs(newer.slope) > all(kRootTolerance),
                                   hn::Abs(width) > newer.tau2 * all(kRootTolerance)));
      if (!any(open)) break;
      const V step = width * (newer.slope / (newer.slope - older.slope));
      const Point next = at(hn::IfThenElseZero(open, newer.tau2 - step));
      const Mask crossed = next.slope * newer.slope < all(0);
      older = pick(open, pick(crossed, newer, {older.tau2, older.slope * all(0.5)}), older);
      newer = pick(open, next, newer);
    }
    return newer.tau2;
  }
};

KernelPointer make_reml(const VectorObject& trials) {
  return std::make_unique<Reml>(trials);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::reml>() {
  return {.name = "reml",
          .label = "REML",
          .description = "the random-effects mean, with τ by REML",
          .evaluation = VectorKernel{.make = GUMSHOE_KERNEL(make_reml), .fits_for_tau = 30},
          .graph = weighted_sum_graph,
          .has_derivative = true,
          .estimates_tau = true};
}

}  // namespace gumshoe::models
#endif
