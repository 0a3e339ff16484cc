#pragma once

#include <optional>
#include <vector>

#include "models/comparison/participants.hpp"
#include "models/procedure/plan.hpp"

namespace gumshoe::models {

/// What the evaluation of the real data settles, and propagation then keeps frozen.
struct Consensus {
  /// [loop][entry]. Both are empty unless the reference is estimated from the results.
  Matrix weights;
  std::optional<Plan> procedure;
};

/// Applies the exclusion rule, and fills in the result's exclusions, consistency, τ and scatter.
Consensus find_consensus(const Comparison& comparison, const Participants& participants,
                         const std::vector<Observation>& observations, const Matrix& covariance,
                         const Refuser& refuse, double coverage, ComparisonResult& result);

Consistency consistency_of(double chi2, std::size_t dof);

}  // namespace gumshoe::models
