#pragma once

#include <vector>

#include "gumshoe/link.hpp"
#include "jobs/kinds/comparison/scenario.hpp"

namespace gumshoe::jobs {

/// A table [cipm] that has `published` in place of `results`.
struct PublishedScenario {
  /// Names alone: the link recovers the results.
  ComparisonScenario names;
  std::vector<PublishedComparison> points;
};

std::vector<Column> published_columns();

PublishedScenario read_published(const Setting& settings, Context& context);

}  // namespace gumshoe::jobs
