#include <algorithm>
#include <cmath>

#include "models/procedure/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/procedure/block_evaluator.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/evaluator-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {
namespace {

class BlockEvaluator : public VectorObject {
 public:
  explicit BlockEvaluator(const Plan& plan)
      : plan_(plan),
        evaluator_(plan),
        gathered_(plan.size() + plan.redrawn.size()),
        to_scatter_(TrialResults::count(plan)) {
    for (const Observation& result : plan.results) inverse_dof_.push_back(1 / result.dof);
    for (std::size_t k = 0; k < plan.size() + plan.redrawn.size(); ++k)
      gathered_columns_.push_back(&gathered_.at(k, 0));
    for (std::size_t k = 0; k < TrialResults::count(plan); ++k)
      scatter_columns_.push_back(&to_scatter_.at(k, 0));
  }

  void evaluate(Arguments arguments, Results results, std::size_t count) {
    if (regroups()) return evaluate_by_rounds(arguments, results, count);
    for (std::size_t first = 0; first < count; first += kLanes) {
      const std::size_t ahead = first % Excluder::kForeseen;
      if (ahead == 0)
        excluder_.foresee(arguments, first, std::min(Excluder::kForeseen, count - first));
      load_trials(arguments, first);
      store(excluder_.run_as_foreseen(ahead), results[TrialResults::initial_chi2] + first);
      store_outcomes(results, first);
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        if (excluder_.search[lane] != SubsetSearch::too_long) continue;
        for (double* result : results) result[first + lane] = std::nan("");
      }
    }
  }

 private:
  // Lanes that are done wait for those with more to exclude. Where an estimate costs more than
  // moving a trial, it pays to fill each round's vectors afresh. In a block of three results or
  // more, the last bits would then depend on the order of the exclusions, which is not kept.
  [[nodiscard]] bool regroups() const {
    const auto* kernel = std::get_if<VectorKernel>(&*plan_.method.estimator->evaluation);
    return excluder_.has_rounds() && plan_.largest_block() <= 2 &&
           (kernel == nullptr || *kernel->fits_for_tau > 0);
  }

  void evaluate_by_rounds(Arguments arguments, Results results, std::size_t count) {
    std::vector<std::size_t> unfinished;
    const auto note_drop = [&](std::size_t trial, double index) {
      if (index < 0) return;
      results[TrialResults::included(plan_, static_cast<std::size_t>(index))][trial] = 0;
      unfinished.push_back(trial);
    };
    std::array<double, kLanes> dropped{};
    for (std::size_t first = 0; first < count; first += kLanes) {
      load_trials(arguments, first);
      const V chi2 = excluder_.start();
      store(chi2, results[TrialResults::initial_chi2] + first);
      store(excluder_.next_to_drop(excluder_.applies_at(chi2)), dropped.data());
      store_outcomes(results, first);
      for (std::size_t lane = 0; lane < kLanes; ++lane) note_drop(first + lane, dropped[lane]);
    }
    for (std::size_t next = 0; next < unfinished.size();) {
      const std::size_t lanes = std::min(kLanes, unfinished.size() - next);
      std::array<std::size_t, kLanes> rows{};
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        rows[lane] = unfinished[next + std::min(lane, lanes - 1)];
      next += lanes;
      resume(arguments, results, rows);
      store(excluder_.next_to_drop(hn::Not(no_lane())), dropped.data());
      store_outcomes(scatter_columns_, 0);
      for (std::size_t k = 0; k < TrialResults::included(plan_, 0); ++k) {
        if (k == TrialResults::initial_chi2) continue;
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          results[k][rows[lane]] = to_scatter_.at(k, lane);
      }
      for (std::size_t lane = 0; lane < lanes; ++lane) note_drop(rows[lane], dropped[lane]);
    }
  }

  // Loads those trials, less what their earlier rounds have excluded.
  void resume(Arguments arguments, Results results, const std::array<std::size_t, kLanes>& rows) {
    std::array<double, kLanes> numbers{};
    std::copy(rows.begin(), rows.end(), numbers.begin());
    const V offsets = load(numbers.data());
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      gathered_.set(k, look_up(arguments[k], offsets));
    }
    load_trials(gathered_columns_, 0);
    trials_.include_all();
    for (std::size_t i = 0; i < plan_.size(); ++i) {
      const double* included = results[TrialResults::included(plan_, i)];
      trials_.exclude(i, look_up(included, offsets) == all(0));
    }
    estimator_.forget();
  }

  void load_trials(Arguments arguments, std::size_t first) {
    const std::size_t size = plan_.size();
    for (std::size_t i = 0; i < size; ++i) trials_.value.set(i, load(arguments[i] + first));
    for (std::size_t k = 0; k < plan_.redrawn.size(); ++k) {
      const std::size_t i = plan_.redrawn[k];
      trials_.set_variance(i, drawn_variance(plan_, i, arguments[size + k] + first));
    }
    if (!plan_.redrawn.empty()) trials_.scale_blocks();
  }

  // All results but the initial χ².
  void store_outcomes(Results results, std::size_t first) {
    estimator_.estimate();
    estimator_.estimate_scatter_in_use();
    for (std::size_t l = 0; l < plan_.loops.size(); ++l) {
      const V error = estimator_.reference[l];
      const V shrunk = error * inverse_coverage_factor(l);
      const V k = look_up(plan_.scatter_k.data(), estimator_.scatter_dof(l));
      store(error, results[TrialResults::of_loop(l, TrialResults::error)] + first);
      store(one_if(shrunk * shrunk <= estimator_.variance[l]),
            results[TrialResults::of_loop(l, TrialResults::covered)] + first);
      store(one_if(error * error <= k * k * estimator_.scatter_variance[l]),
            results[TrialResults::of_loop(l, TrialResults::covered_by_scatter)] + first);
    }
    const V dof = trials_.dof();
    store(estimator_.chi2() / dof, results[TrialResults::birge2] + first);
    store(one_if(dof < whole(plan_.dof())), results[TrialResults::any_excluded] + first);
    const Results included = results.subspan(TrialResults::included(plan_, 0));
    for (std::size_t i = 0; i < included.size(); ++i)
      store(trials_.included[i], included[i] + first);
  }

  // 1/k of a loop's reference, by the Welch-Satterthwaite formula on this trial's variances.
  V inverse_coverage_factor(std::size_t loop) {
    if (plan_.most_inverse_dof == 0) return all(plan_.inverse_k[0]);
    const V per_variance = all(1) / estimator_.variance[loop];
    estimator_.weigh(loop, evaluator_.weights);
    V inverse_dof = all(0);
    for (std::size_t i = 0; i < inverse_dof_.size(); ++i) {
      const V weight = evaluator_.weights[i];
      const V share = weight * weight * trials_.variance[i] * per_variance;
      inverse_dof = inverse_dof + share * share * all(inverse_dof_[i]);
    }
    const auto steps = static_cast<double>(plan_.inverse_k.size() - 1);
    const V unbounded = inverse_dof * all(steps / plan_.most_inverse_dof);
    const V position = hn::IfThenElse(unbounded < all(steps), unbounded, all(steps));
    const V step = hn::Floor(hn::Min(position, all(steps - 1)));
    const V below = look_up(plan_.inverse_k.data(), step);
    return below + (position - step) * (look_up(plan_.inverse_k.data() + 1, step) - below);
  }

  const Plan& plan_;
  Evaluator evaluator_;
  Trials& trials_ = evaluator_.trials;
  Estimator& estimator_ = evaluator_.estimator;
  Excluder& excluder_ = evaluator_.excluder;
  std::vector<double> inverse_dof_;
  Lanes gathered_;
  Lanes to_scatter_;
  std::vector<const double*> gathered_columns_;
  std::vector<double*> scatter_columns_;
};

}  // namespace

void evaluate_lanes(const Plan& plan, KernelPointer& workspace, Arguments arguments,
                    Results results, std::size_t count) {
  if (!workspace) workspace = std::make_unique<BlockEvaluator>(plan);
  static_cast<BlockEvaluator&>(*workspace).evaluate(arguments, results, count);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

void evaluate_trials(const Plan& plan, KernelPointer& workspace,
                     std::span<const double* const> arguments, std::span<double* const> results,
                     std::size_t trials) {
  GUMSHOE_DISPATCH(evaluate_lanes)(plan, workspace, arguments, results, trials);
}

}  // namespace gumshoe::models
#endif
