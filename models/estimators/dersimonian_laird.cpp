#include "models/estimators/estimator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/estimators/dersimonian_laird.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class DerSimonianLaird final : public RandomEffectsMean {
 public:
  explicit DerSimonianLaird(const VectorObject& trials) : RandomEffectsMean(trials) {}

 private:
  // The method of moments: χ² is expected to be ν + τ²·tr P.
  V estimate_tau2() override {
    const V excess = fit_.residuals().chi2 - trials_.dof();
    return hn::IfThenElseZero(excess > all(0), excess / fit_.residuals().trace);
  }
};

KernelPointer make_dersimonian_laird(const VectorObject& trials) {
  return std::make_unique<DerSimonianLaird>(trials);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::dersimonian_laird>() {
  return {
      .name = "dersimonian-laird",
      .label = "DerSimonian–Laird",
      .description = "the random-effects mean, with τ by DerSimonian–Laird",
      .evaluation = VectorKernel{.make = GUMSHOE_KERNEL(make_dersimonian_laird), .fits_for_tau = 8},
      .graph = weighted_sum_graph,
      .has_derivative = true,
      .estimates_tau = true};
}

}  // namespace gumshoe::models
#endif
