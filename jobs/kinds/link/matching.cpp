#include "jobs/kinds/link/matching.hpp"

#include <fmt/core.h>

#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

using Names = std::vector<std::string>;

Names points_of(const ComparisonScenario& scenario) {
  Names names;
  for (const ComparisonPoint& point : scenario.points) names.push_back(point.comparison.name);
  return names;
}

const ComparisonPoint& matching_point(const ComparisonScenario& cipm, const std::string& name,
                                      std::size_t regional_points, const Setting& settings) {
  for (const ComparisonPoint& point : cipm.points) {
    if (point.comparison.name == name) return point;
  }
  const Names names = points_of(cipm);
  const bool unnamed = names[0].empty();
  if (names.size() == 1 && regional_points == 1 && (unnamed || name.empty())) return cipm.points[0];
  settings.fail(
      fmt::format("the points do not match: the regional comparison {}, and the CIPM one {}.{}{}",
                  name.empty() ? "names no point" : "has " + in_quotes(name),
                  unnamed ? "names no point" : "has " + quoted_list(names), suggestion(name, names),
                  name.empty() || unnamed
                      ? ""
                      : " To link only some points, list them with --points (the key 'points')."));
}

}  // namespace gumshoe::jobs
