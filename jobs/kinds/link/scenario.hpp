#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/link.hpp"
#include "jobs/kinds/comparison/scenario.hpp"

namespace gumshoe::jobs {

/// One regional comparison at one point.
struct RegionalPoint {
  std::size_t position = 0;  ///< among the scenario's regional comparisons
  std::string name;          ///< of the comparison
  std::string unit;
  std::optional<ComparisonPoint> point;  ///< empty for stated differences alone
  /// Without the results of its comparisons. Empty at a point that is evaluated but not linked.
  std::optional<Link> link;
};

struct LinkPoint {
  std::string name;
  std::optional<ComparisonPoint> cipm;
  std::vector<RegionalPoint> regionals;  ///< those that have this point: one or more
};

struct LinkScenario {
  std::vector<LinkPoint> points;
  std::string cipm_name;
  std::string cipm_unit;
  std::string unit;
  std::optional<double> coverage;
};

/// Reads the tables [link], [cipm] and [regional].
LinkScenario read_link(const Setting& document, Context& context);

}  // namespace gumshoe::jobs
