#pragma once

#include <string>
#include <vector>

#include "app/comparison/rows.hpp"
#include "gumshoe/comparison.hpp"

namespace gumshoe::app {

/// Refuses an entry of `correlations` or `traceability` with an unknown key, point or laboratory.
void check_correlation_names(const Setting& settings, const std::vector<std::string>& points,
                             const std::vector<std::string>& labs, Context& context);

/// Adds the entries that hold at the comparison's point, whose rows are `results`.
void read_correlations(const Setting& settings, const RowList& results, Comparison& comparison,
                       Context& context);

}  // namespace gumshoe::app
