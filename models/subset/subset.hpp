#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "models/procedure/plan.hpp"

namespace gumshoe::models {

enum class SubsetSearch {
  found,
  none,     ///< no subset that leaves each loop two results is consistent
  too_long  ///< correlated results can need more work than is allowed
};

struct Subset {
  SubsetSearch search = SubsetSearch::found;
  std::vector<std::size_t> dropped;  ///< in the order of the plan; empty unless found
};

/// The exact largest consistent subset of results that together fail the χ² test.
Subset largest_consistent_subset(const Plan& plan, std::span<const double> values,
                                 std::span<const double> variances);

/// Its two cases.
Subset subset_of_independent(const Plan& plan, std::span<const double> values,
                             std::span<const double> variances);
Subset subset_of_correlated(const Plan& plan, std::span<const double> values,
                            std::span<const double> variances);

/// How many results the rule may drop from a loop.
inline std::size_t spare_results(const LoopPlan& loop) {
  return loop.members.size() - std::min(loop.members.size(), kLeastKept);
}

/// The least χ² so far, under a limit. Of tied subsets, the one whose sorted indices come first.
struct BestSubset {
  double chi2;
  bool found = false;
  std::vector<std::size_t> indices;

  [[nodiscard]] bool rules_out(double bound) const {
    return !(bound <= chi2 + (found ? kTie * (1 + chi2) : 0));
  }

  void offer(double candidate_chi2, std::vector<std::size_t> candidate) {
    if (rules_out(candidate_chi2)) return;
    std::sort(candidate.begin(), candidate.end());
    if (found && candidate_chi2 >= chi2 - kTie * (1 + chi2) && indices <= candidate) return;
    *this = {candidate_chi2, true, std::move(candidate)};
  }
};

}  // namespace gumshoe::models
