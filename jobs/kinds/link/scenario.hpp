#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/link.hpp"
#include "jobs/kinds/comparison/scenario.hpp"

namespace gumshoe::jobs {

struct LinkPoint {
  std::string name;
  std::optional<ComparisonPoint> cipm;
  std::optional<ComparisonPoint> regional;
  /// Without its comparisons, which are above. Empty at a point that is evaluated but not linked.
  std::optional<Link> link;
};

struct LinkScenario {
  std::vector<LinkPoint> points;
  std::string unit;
  std::optional<double> coverage;
};

/// Reads the tables [link], [cipm] and [regional].
LinkScenario read_link(const Setting& document, Context& context);

}  // namespace gumshoe::jobs
