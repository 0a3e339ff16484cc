#pragma once

#include <cstdint>
#include <optional>

#include "models/procedure/plan.hpp"

namespace gumshoe::models {

/// Fills in coverage_propagated for a reference whose u comes from Monte Carlo: each trial of the
/// procedure propagates its own table again, as the real data were, and reports reference ± k·u.
/// It is a short simulation of its own, in this process, and is neither stored nor checkpointed.
void simulate_nested_coverage(const Plan& plan, RunOptions options,
                              std::optional<std::uint64_t> most_trials, ComparisonResult& result);

}  // namespace gumshoe::models
