#include "models/procedure/kernel.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/procedure/kernel.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/evaluator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {
namespace {

void load_trials(Trials& trials, std::span<const double* const> arguments, std::size_t first) {
  const Plan& plan = trials.plan;
  for (std::size_t i = 0, size = plan.size(); i < size; ++i) {
    trials.value.set(i, load(arguments[i] + first));
  }
  for (std::size_t k = 0; k < plan.redrawn.size(); ++k) {
    const std::size_t i = plan.redrawn[k];
    trials.set_variance(i, hn::Max(load(arguments[plan.size() + k] + first),
                                   all(kLeastVarianceShare * plan.variance[i])));
  }
  if (!plan.redrawn.empty()) trials.scale_blocks();
}

// 1/k of a loop's reference, by the Welch-Satterthwaite formula on this trial's variances.
V inverse_coverage_factor(const Trials& trials, const Estimator& estimator, std::size_t loop,
                          Lanes& weights) {
  const Plan& plan = trials.plan;
  if (plan.most_inverse_dof == 0) return all(plan.inverse_k[0]);
  const V per_variance = all(1) / estimator.variance[loop];
  estimator.weigh(loop, weights);
  V inverse_dof = all(0);
  for (std::size_t i = 0; i < plan.size(); ++i) {
    const V weight = weights[i];
    const V share = weight * weight * trials.variance[i] * per_variance;
    inverse_dof = inverse_dof + share * share * all(1 / plan.results[i].dof);
  }
  const auto steps = static_cast<double>(plan.inverse_k.size() - 1);
  std::array<double, kLanes> lanes{};
  store(inverse_dof * all(steps / plan.most_inverse_dof), lanes.data());
  for (double& lane : lanes) {
    const double position = lane < steps ? lane : steps;
    const auto step = static_cast<std::size_t>(std::min(position, steps - 1));
    lane = plan.inverse_k[step] + (position - static_cast<double>(step)) *
                                      (plan.inverse_k[step + 1] - plan.inverse_k[step]);
  }
  return load(lanes.data());
}

V scatter_coverage_factor(const Plan& plan, V dof) {
  std::array<double, kLanes> lanes{};
  store(dof, lanes.data());
  for (double& lane : lanes) lane = plan.scatter_k[static_cast<int>(lane)];
  return load(lanes.data());
}

void store_references(const Trials& trials, const Estimator& estimator, Lanes& weights,
                      std::span<double* const> results, std::size_t first) {
  for (std::size_t l = 0; l < trials.plan.loops.size(); ++l) {
    const V error = estimator.reference[l];
    const V shrunk = error * inverse_coverage_factor(trials, estimator, l, weights);
    const V k = scatter_coverage_factor(trials.plan, estimator.scatter_dof(l));
    store(error, results[TrialResults::of_loop(l, TrialResults::error)] + first);
    store(one_if(shrunk * shrunk <= estimator.variance[l]),
          results[TrialResults::of_loop(l, TrialResults::covered)] + first);
    store(one_if(error * error <= k * k * estimator.scatter_variance[l]),
          results[TrialResults::of_loop(l, TrialResults::covered_by_scatter)] + first);
  }
}

}  // namespace

void evaluate_lanes(const Plan& plan, std::span<const double* const> arguments,
                    std::span<double* const> results, std::size_t count) {
  Evaluator evaluator(plan);
  Trials& trials = evaluator.trials;
  Estimator& estimator = evaluator.estimator;
  Excluder& excluder = evaluator.excluder;
  const std::span<double* const> included = results.subspan(TrialResults::included(plan, 0));
  for (std::size_t first = 0; first < count; first += kLanes) {
    load_trials(trials, arguments, first);
    store(excluder.run(), results[TrialResults::initial_chi2] + first);
    estimator.estimate();
    estimator.estimate_scatter();
    store_references(trials, estimator, evaluator.weights, results, first);
    const V dof = trials.dof();
    store(estimator.chi2() / dof, results[TrialResults::birge2] + first);
    store(one_if(dof < whole(plan.dof())), results[TrialResults::any_excluded] + first);
    for (std::size_t i = 0; i < included.size(); ++i)
      store(trials.included[i], included[i] + first);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (excluder.search[lane] != SubsetSearch::too_long) continue;
      for (double* result : results) result[first + lane] = std::nan("");
    }
  }
}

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
  Assessment found{.tau = plan.scale * std::sqrt(hn::GetLane(estimator.tau2())),
                   .search = excluder.search[0]};
  for (std::size_t l = 0; l < plan.loops.size(); ++l) {
    found.loops.push_back({plan.loops[l].centre + plan.scale * estimator.reference.at(l, 0),
                           plan.scale * std::sqrt(estimator.variance.at(l, 0)),
                           plan.scale * std::sqrt(estimator.scatter_variance.at(l, 0)),
                           hn::GetLane(estimator.scatter_dof(l))});
    estimator.weigh(l, evaluator.weights);
    for (std::size_t i = 0; i < plan.size(); ++i) {
      found.loops[l].weights.push_back(evaluator.weights.at(i, 0));
    }
  }
  found.chi2 = hn::GetLane(estimator.chi2());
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

void evaluate_trials(const Plan& plan, std::span<const double* const> arguments,
                     std::span<double* const> results, std::size_t trials) {
  GUMSHOE_DISPATCH(evaluate_lanes)(plan, arguments, results, trials);
}

}  // namespace gumshoe::models
#endif
