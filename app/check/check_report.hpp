#pragma once

#include <string>
#include <vector>

#include "app/output/csv.hpp"

namespace gumshoe::app {

/// Counts the claims of a check's "scenarios".
Json check_summary(const Json& scenarios);

std::string check_text(const Json& result);
std::vector<CsvTable> check_tables(const Json& result);

}  // namespace gumshoe::app
