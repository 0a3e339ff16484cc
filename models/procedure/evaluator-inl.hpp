// Highway includes this once for each instruction set, hence the toggling guard.
#if defined(GUMSHOE_PROCEDURE_EVALUATOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GUMSHOE_PROCEDURE_EVALUATOR_INL
#undef GUMSHOE_PROCEDURE_EVALUATOR_INL
#else
#define GUMSHOE_PROCEDURE_EVALUATOR_INL
#endif

#include "models/procedure/excluder-inl.hpp"
#include "models/procedure/plain_estimator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

inline KernelPointer make_estimator(const Trials& trials) {
  const auto& evaluation = *trials.plan.method.estimator->evaluation;
  if (const auto* kernel = std::get_if<VectorKernel>(&evaluation)) return (*kernel->make)(trials);
  return std::make_unique<PlainEstimator>(trials, std::get<PlainFunction>(evaluation));
}

inline KernelPointer make_excluder(Trials& trials, Estimator& estimator) {
  const RuleDefinition& rule = *trials.plan.method.rule;
  return rule.excludes() ? (*rule.kernel)(trials, estimator)
                         : std::make_unique<Excluder>(trials, estimator);
}

/// The table of each trial, with the plan's estimator and rule at work on it.
struct Evaluator {
  explicit Evaluator(const Plan& plan) : trials(plan), weights(plan.size()) {}

  Trials trials;
  Lanes weights;
  KernelPointer own_estimator = make_estimator(trials);
  Estimator& estimator = static_cast<Estimator&>(*own_estimator);
  KernelPointer own_excluder = make_excluder(trials, estimator);
  Excluder& excluder = static_cast<Excluder&>(*own_excluder);
};

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
