#pragma once

#include <string>
#include <vector>

#include "jobs/kinds/comparison/scenario.hpp"

// Two comparisons meet by the names of their points.
namespace gumshoe::jobs {

std::vector<std::string> points_of(const ComparisonScenario& scenario);

/// The CIPM point for the regional one, `name`. If each comparison has one point and either has no
/// name, they match. Throws InputError, as a problem of `settings`, if there is none.
const ComparisonPoint& matching_point(const ComparisonScenario& cipm, const std::string& name,
                                      std::size_t regional_points, const Setting& settings);

}  // namespace gumshoe::jobs
