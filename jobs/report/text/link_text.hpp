#pragma once

#include <string>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

std::string link_text(const Json& result, bool full);
/// The sections that come before the tables of the single points.
Text link_overview_text(const Json& result, bool full);
/// The propagation of all regional comparisons, and the procedure of each alone.
Text regional_simulations_text(const Json& result);
/// " of NAME" for a heading where there are several regional comparisons, and else nothing.
std::string of_regional(const Json& point, const Json& result);

/// The coverages of one link, at all its points.
Text link_procedure_text(const JsonList& points, const Json& result);
/// A row for each laboratory in each comparison.
Text equivalence_table_text(const Json& point, const Json& result);

}  // namespace gumshoe::jobs
