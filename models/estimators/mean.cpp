#include "models/estimators/estimator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/estimators/mean.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class Mean final : public Estimator {
 public:
  explicit Mean(const VectorObject& trials) : Estimator(trials) {}

  // s²/n
  void estimate_scatter() override {
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      V squares = all(0);
      for (const std::size_t i : plan_.loops[l].members) {
        const V d = trials_.value[i] - reference[l];
        squares = squares + trials_.included[i] * d * d;
      }
      scatter_variance.set(l, squares / (scatter_dof(l) * trials_.count[l]));
    }
  }

  void weigh(std::size_t loop, Lanes& weights) const override {
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      weights.set(
          i, plan_.results[i].loop == loop ? trials_.included[i] / trials_.count[loop] : all(0));
    }
  }

 private:
  void estimate_references() override {
    const Lanes& included = trials_.included;
    for (std::size_t i = 0; i < plan_.uncorrelated; ++i) covariance_.set(i, trials_.variance[i]);
    for (const auto& [first, size, offset] : plan_.blocks) {
      for (std::size_t i = 0; i < size; ++i) {
        V sum = all(0);
        for (std::size_t j = 0; j < size; ++j) {
          if (plan_.results[first + j].loop != plan_.results[first + i].loop) continue;
          sum = sum + trials_.covariance[offset + i * size + j] * included[first + j];
        }
        covariance_.set(first + i, sum);
      }
    }
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V share = all(1) / trials_.count[l];
      V values = all(0);
      V covariances = all(0);
      for (const std::size_t i : plan_.loops[l].members) {
        covariance_.set(i, covariance_[i] * share);
        values = values + included[i] * trials_.value[i];
        covariances = covariances + included[i] * covariance_[i];
      }
      reference.set(l, values * share);
      variance.set(l, covariances * share);
    }
  }
};

KernelPointer make_mean(const VectorObject& trials) {
  return std::make_unique<Mean>(trials);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::mean>() {
  return {.name = "mean",
          .label = "Arithmetic mean",
          .description = "the arithmetic mean",
          .evaluation = VectorKernel{.make = GUMSHOE_KERNEL(make_mean), .fits_for_tau = 0},
          .graph = weighted_sum_graph,
          .has_derivative = true,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
#endif
