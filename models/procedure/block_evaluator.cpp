#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "models/procedure/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/procedure/block_evaluator.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/direct_mean-inl.hpp"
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
    if (DirectMean::serves(plan) && excluder_.foresees()) direct_.emplace(plan);
  }

  void evaluate(Arguments arguments, Results results, std::size_t count) {
    if (regroups()) return evaluate_by_rounds(arguments, results, count);
    std::size_t first = direct_ ? evaluate_directly(*direct_, arguments, results, count) : 0;
    for (; first < count; first += kLanes) evaluate_vector(arguments, results, first);
  }

 private:
  struct Direct {
    explicit Direct(const Plan& plan) : stretch(plan), mean(plan) {}

    Stretch stretch;
    DirectMean mean;
  };

  void evaluate_vector(Arguments arguments, Results results, std::size_t first) {
    load_trials(arguments, first);
    store(excluder_.run(), results[TrialResults::initial_chi2] + first);
    store_outcomes(results, first);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (excluder_.search[lane] != SubsetSearch::too_long) continue;
      for (double* result : results) result[first + lane] = std::nan("");
    }
  }

  // Returns how many trials it did. It gives up where the rule foresees too few, as with a result
  // that outweighs the others by far.
  std::size_t evaluate_directly(Direct& direct, Arguments arguments, Results results,
                                std::size_t count) {
    count -= count % Stretch::kLeastTrials;
    std::size_t done = 0;
    for (std::size_t redone = 0; done < count && 4 * redone <= 3 * done;
         done += direct.stretch.trials()) {
      direct.stretch.move_to(arguments, results, done,
                             std::min(Stretch::kMostTrials, count - done));
      Stretch::Vectors doubtful = excluder_.foresee(direct.stretch);
      direct.mean.evaluate(direct.stretch, results, done);
      for (; doubtful != 0; doubtful &= doubtful - 1, redone += kLanes)
        evaluate_vector(arguments, results, done + std::countr_zero(doubtful) * kLanes);
    }
    return done;
  }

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
    for (std::size_t k = 0; k < arguments.size(); ++k)
      gathered_.set(k, at_rows(arguments[k], rows));
    load_trials(gathered_columns_, 0);
    trials_.include_all();
    for (std::size_t i = 0; i < plan_.size(); ++i)
      trials_.exclude(i, at_rows(results[TrialResults::included(plan_, i)], rows) == all(0));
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
      store_loop(plan_, l,
                 {estimator_.reference[l], estimator_.variance[l], inverse_dof(l),
                  estimator_.scatter_variance[l],
                  look_up(plan_.scatter_k.data(), estimator_.scatter_dof(l))},
                 results, first);
    }
    const V dof = trials_.dof();
    store_consistency(plan_, estimator_.chi2() / dof, dof, results, first);
    const Results included = results.subspan(TrialResults::included(plan_, 0));
    for (std::size_t i = 0; i < included.size(); ++i)
      store(trials_.included[i], included[i] + first);
  }

  // Of a loop's reference, by the Welch-Satterthwaite formula on this trial's variances.
  V inverse_dof(std::size_t loop) {
    if (plan_.most_inverse_dof == 0) return all(0);
    const V per_variance = all(1) / estimator_.variance[loop];
    estimator_.weigh(loop, evaluator_.weights);
    V sum = all(0);
    for (std::size_t i = 0; i < inverse_dof_.size(); ++i) {
      const V weight = evaluator_.weights[i];
      const V share = weight * weight * trials_.variance[i] * per_variance;
      sum = sum + share * share * all(inverse_dof_[i]);
    }
    return sum;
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
  std::optional<Direct> direct_;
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
