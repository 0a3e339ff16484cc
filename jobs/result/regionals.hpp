#pragma once

#include <string>
#include <vector>

#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The points of one regional comparison in the result of a link.
struct RegionalPoints {
  std::string name;
  JsonList points;
  JsonList cipm;  ///< the CIPM comparison at each of them, or null
};

std::vector<RegionalPoints> regionals_of(const Json& result);

/// Those of the CIPM comparison.
JsonList cipm_points_of(const Json& result);

}  // namespace gumshoe::jobs
