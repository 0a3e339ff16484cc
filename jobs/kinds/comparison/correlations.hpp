#pragma once

#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/comparison/rows.hpp"

namespace gumshoe::jobs {

/// Refuses an entry of `correlations` or `traceability` with an unknown key, point or laboratory.
void check_correlation_names(const Setting& settings, const std::vector<std::string>& points,
                             const std::vector<std::string>& labs, Context& context);

/// Adds the entries that hold at the comparison's point, whose rows are `results`.
void read_correlations(const Setting& settings, const RowList& results, Comparison& comparison,
                       Context& context);

}  // namespace gumshoe::jobs
