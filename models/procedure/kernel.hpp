#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "models/procedure/plan.hpp"
#include "models/subset/subset.hpp"

// The evaluation of a comparison. The real data and every simulated trial go through the same code.
namespace gumshoe::models {

struct LoopAssessment {
  double reference;
  double u;
  double u_scatter;  ///< NaN for a loop of one result
  double scatter_dof;
  std::vector<double> weights;
};

/// In the order of the plan, but in the unit of the observations.
struct Assessment {
  double chi2 = 0;
  double tau = 0;
  std::vector<LoopAssessment> loops;
  std::vector<std::size_t> round;  ///< in which a result was excluded; 0 if it was not
  std::vector<double> statistic;   ///< that excluded it; infinite where there is none
  SubsetSearch search = SubsetSearch::found;
};

/// Evaluates the plan's own values.
Assessment assess(const Plan& plan);

/// Where evaluate_trials() puts its results.
struct TrialResults {
  enum Overall : std::size_t { birge2, initial_chi2, any_excluded, overall_count };
  enum OfLoop : std::size_t { error, covered, covered_by_scatter, of_loop_count };

  static std::size_t of_loop(std::size_t loop, OfLoop which) {
    return overall_count + loop * of_loop_count + which;
  }
  static std::size_t included(const Plan& plan, std::size_t result) {
    return overall_count + plan.loops.size() * of_loop_count + result;
  }
  static std::size_t count(const Plan& plan) { return included(plan, plan.size()); }
};

/// The arguments are each result's error, and then each redrawn variance.
/// The plan needs its tables of coverage factors. An empty `workspace` is filled, and can then
/// serve the same plan again.
void evaluate_trials(const Plan& plan, KernelPointer& workspace,
                     std::span<const double* const> arguments, std::span<double* const> results,
                     std::size_t trials);

/// The results of one trial, after the rule has acted.
struct TrialTable {
  std::vector<double> values;
  std::vector<double> variances;
  std::vector<std::size_t> excluded;
};

/// Fills references[loop][draw], with each result moved by its u times errors[result][draw].
/// The draws must be a multiple of 8.
void propagate_trial(const Plan& plan, const TrialTable& table,
                     std::span<const double* const> errors, Matrix& references);

}  // namespace gumshoe::models
