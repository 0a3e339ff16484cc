#include "models/estimators/estimator.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/estimators/mandel_paule.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

class MandelPaule final : public RandomEffectsMean {
 public:
  explicit MandelPaule(const VectorObject& trials) : RandomEffectsMean(trials) {}

 private:
  // The root of χ²(τ²) = ν. 1/χ² is concave in τ², so Newton's method on it rises from zero to the
  // root without ever passing it.
  V estimate_tau2() override {
    const V dof = trials_.dof();
    V tau2 = all(0);
    for (int iteration = 0; iteration < kMostIterations; ++iteration) {
      const auto [chi2, chi2_fall, trace] = fit_.residuals();
      const Mask rising = chi2 > dof * all(1 + kRootTolerance);
      if (!any(rising)) break;
      tau2 = hn::IfThenElse(rising, tau2 + (chi2 - dof) / chi2_fall * (chi2 / dof), tau2);
      fit_.fit(tau2);
    }
    return tau2;
  }
};

KernelPointer make_mandel_paule(const VectorObject& trials) {
  return std::make_unique<MandelPaule>(trials);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

template <>
EstimatorDefinition define_estimator<Reference::mandel_paule>() {
  return {.name = "mandel-paule",
          .label = "Mandel–Paule",
          .description = "the random-effects mean, with τ by Mandel–Paule",
          .evaluation = VectorKernel{.make = GUMSHOE_KERNEL(make_mandel_paule), .fits_for_tau = 8},
          .graph = weighted_sum_graph,
          .has_derivative = true,
          .estimates_tau = true};
}

}  // namespace gumshoe::models
#endif
