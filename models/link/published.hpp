#pragma once

#include <string>
#include <vector>

#include "gumshoe/link.hpp"
#include "models/comparison/comparison_graph.hpp"

namespace gumshoe::models {

/// The results and the weighted mean behind a table of published DoEs.
struct RecoveredComparison {
  Comparison comparison;
  PublishedReference reference;
  std::vector<std::string> warnings;
};

/// Of Link::published. Throws InputError if no weighted mean can have given that table.
RecoveredComparison recover_comparison(const Link& link, const Refuser& refuse);

}  // namespace gumshoe::models
