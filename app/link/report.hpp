#pragma once

#include <string>
#include <vector>

#include "app/output/csv.hpp"
#include "app/output/text.hpp"

namespace gumshoe::app {

std::string link_text(const Json& result, bool full);
/// The sections that come before the tables of the single points.
Text link_overview_text(const Json& result, bool full);
std::vector<CsvTable> link_tables(const Json& result);

}  // namespace gumshoe::app
