#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/evaluate.hpp"
#include "models/link/published.hpp"
#include "models/link/regional_link.hpp"

namespace gumshoe::models {

/// A CIPM comparison, the regional ones and their links, as one graph.
class LinkGraph {
 public:
  /// Checks the input, and settles everything that propagation keeps frozen.
  LinkGraph(std::span<const Link> links, const engine::Simulator& simulator);

  /// Throws for correlations that no errors can have, which otherwise only sampling would find.
  void check_correlations();
  /// Once.
  std::vector<PendingLink> evaluate(engine::Simulator& simulator, const std::string& prefix);

 private:
  void add_cipm(const Link& link);
  void solve_comparisons(double coverage);
  std::vector<BilateralEquivalence> all_pairs(const engine::Simulator& simulator);
  ModelResult propagate(engine::Simulator& simulator, const std::string& prefix);

  Workspace workspace_;
  std::optional<RecoveredComparison> recovered_;
  std::optional<ComparisonGraph> cipm_;
  std::deque<RegionalLink> links_;
};

}  // namespace gumshoe::models
