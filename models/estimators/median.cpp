#include <algorithm>
#include <numbers>

#include "models/estimators/estimator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/estimators/median.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/estimator-inl.hpp"
#include "models/procedure/medians-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class Median final : public Estimator {
 public:
  explicit Median(const VectorObject& trials) : Estimator(trials), medians_(trials_) {}

  void estimate_scatter() override {
    constexpr double kMadToUncertainty = 1.858;
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V spread = all(kMadToUncertainty) * medians_.of_distances_from(l, reference[l]);
      scatter_variance.set(l, spread * spread / scatter_dof(l));
    }
  }

  void weigh(std::size_t loop, Lanes& weights) const override {
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      weights.set(i, plan_.results[i].loop == loop
                         ? trials_.included[i] * covariance_[i] * trials_.precision[i]
                         : all(0));
    }
  }

 private:
  void estimate_references() override {
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) estimate_median(l);
  }

  // For many independent Gaussian results, with S = Σ 1/u: the median's variance is (π/2)·n/S²,
  // and its covariance with a result u/S.
  void estimate_median(std::size_t loop) {
    V sum = all(0);
    for (const std::size_t i : plan_.loops[loop].members) {
      covariance_.set(i, hn::Sqrt(trials_.variance[i]));
      sum = sum + trials_.included[i] * covariance_[i] * trials_.precision[i];
    }
    const V share = all(1) / sum;
    for (const std::size_t i : plan_.loops[loop].members) {
      covariance_.set(i, covariance_[i] * share);
    }
    reference.set(loop, medians_.of_values(loop));
    variance.set(loop, all(std::numbers::pi / 2) * trials_.count[loop] * share * share);
  }

  Medians medians_;
};

KernelPointer make_median(const VectorObject& trials) {
  return std::make_unique<Median>(trials);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {
namespace {

LinearForm median_graph(const ReferenceParts& parts) {
  std::vector<double> values = parts.sample.values;
  std::sort(values.begin(), values.end());
  const double value = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  Basis& basis = parts.basis;
  // The median of two is their mean, which has a derivative.
  LinearForm reference = values.size() < 3 ? basis.add(mean(parts.included), value)
                                           : basis.add(median(parts.included), value,
                                                       basis.quantity(parts.weighted_sum));
  reference.offset = parts.centre;
  return reference;
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::median>() {
  return {.name = "median",
          .label = "Median",
          .description = "the median, with uncertainties from Monte Carlo",
          .evaluation = VectorKernel{.make = GUMSHOE_KERNEL(make_median), .fits_for_tau = 0},
          .graph = median_graph,
          .has_derivative = false,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
#endif
