#include "models/procedure/kernel.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/procedure/kernel.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/evaluator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {

// Here the lanes hold the draws of one trial.
void propagate_lanes(const Plan& plan, const TrialTable& table,
                     std::span<const double* const> errors, Matrix& references) {
  Evaluator evaluator(plan);
  Trials& trials = evaluator.trials;
  for (std::size_t i = 0; i < plan.size(); ++i) trials.set_variance(i, all(table.variances[i]));
  trials.scale_blocks();
  trials.include_all();
  for (const std::size_t i : table.excluded) trials.exclude(i, hn::Not(no_lane()));
  Lanes& u = evaluator.weights;
  for (std::size_t i = 0; i < plan.size(); ++i) u.set(i, hn::Sqrt(trials.variance[i]));
  for (std::size_t first = 0; first < references[0].size(); first += kLanes) {
    for (std::size_t i = 0; i < plan.size(); ++i) {
      trials.value.set(i, all(table.values[i]) + u[i] * load(errors[i] + first));
    }
    evaluator.estimator.forget();
    evaluator.estimator.estimate();
    for (std::size_t l = 0; l < references.size(); ++l) {
      store(evaluator.estimator.reference[l], &references[l][first]);
    }
  }
}

Assessment assess_lanes(const Plan& plan) {
  Evaluator evaluator(plan);
  Trials& trials = evaluator.trials;
  Estimator& estimator = evaluator.estimator;
  Excluder& excluder = evaluator.excluder;
  excluder.record();
  for (std::size_t i = 0; i < plan.size(); ++i) trials.value.set(i, all(plan.results[i].value));
  excluder.run();
  estimator.estimate();
  estimator.estimate_scatter();
  Assessment found{.tau = plan.scale * std::sqrt(first_lane(estimator.tau2())),
                   .search = excluder.search[0]};
  for (std::size_t l = 0; l < plan.loops.size(); ++l) {
    found.loops.push_back({plan.loops[l].centre + plan.scale * estimator.reference.at(l, 0),
                           plan.scale * std::sqrt(estimator.variance.at(l, 0)),
                           plan.scale * std::sqrt(estimator.scatter_variance.at(l, 0)),
                           first_lane(estimator.scatter_dof(l))});
    estimator.weigh(l, evaluator.weights);
    for (std::size_t i = 0; i < plan.size(); ++i) {
      found.loops[l].weights.push_back(evaluator.weights.at(i, 0));
    }
  }
  found.chi2 = first_lane(estimator.chi2());
  for (std::size_t i = 0; i < plan.size(); ++i) {
    found.round.push_back(static_cast<std::size_t>(excluder.round.at(i, 0)));
    found.statistic.push_back(excluder.statistic.at(i, 0));
  }
  return found;
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

Assessment assess(const Plan& plan) {
  return GUMSHOE_DISPATCH(assess_lanes)(plan);
}

void propagate_trial(const Plan& plan, const TrialTable& table,
                     std::span<const double* const> errors, Matrix& references) {
  GUMSHOE_DISPATCH(propagate_lanes)(plan, table, errors, references);
}

}  // namespace gumshoe::models
#endif
