#pragma once

#include <span>

#include "jobs/kinds/link/scenario.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The one table and matrix of a point. `results` has one for each of its regional comparisons.
Json equivalence_table_json(const LinkScenario& scenario, const LinkPoint& point,
                            std::span<const LinkResult> results);

}  // namespace gumshoe::jobs
