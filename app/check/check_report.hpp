#pragma once

#include <string>
#include <vector>

#include "app/output/csv.hpp"
#include "app/output/text.hpp"

namespace gumshoe::app {

/// Counts the claims of a check's "scenarios".
Json check_summary(const Json& scenarios);

// The parts of one claim: its point and laboratory, what it is of, and what was found.
std::string claim_scope_text(const Json& claim);
std::string claim_figure_text(const Json& claim);
std::string claim_computed_text(const Json& claim);

Text check_text(const Json& result);
std::vector<CsvTable> check_tables(const Json& result);

}  // namespace gumshoe::app
