#include "models/estimators/estimator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/estimators/weighted_mean.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

// The class is in estimator-inl.hpp, since the random-effects means derive from it.
KernelPointer make_weighted_mean(const VectorObject& trials) {
  return std::make_unique<WeightedMean>(trials);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::weighted_mean>() {
  return {.name = "weighted-mean",
          .label = "Weighted mean",
          .description = "the weighted mean (generalised least squares)",
          .evaluation = VectorKernel{.make = GUMSHOE_KERNEL(make_weighted_mean), .fits_for_tau = 0},
          .graph = weighted_sum_graph,
          .has_derivative = true,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
#endif
