#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/kinds/link/published.hpp"

namespace gumshoe::jobs {

/// One of the comparisons of a link.
struct LinkSide {
  std::string name;
  const Setting* settings = nullptr;
  ComparisonScenario scenario;
  std::vector<PublishedComparison> published;  ///< for each point, if it has no results
};

struct LinkSides {
  std::optional<LinkSide> cipm;
  std::vector<LinkSide> regionals;
};

/// Reads [cipm], and [regional] or each [[regional]].
LinkSides read_sides(const Setting& document, Context& context);

}  // namespace gumshoe::jobs
