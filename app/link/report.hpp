#pragma once

#include <string>
#include <vector>

#include "app/output/csv.hpp"

namespace gumshoe::app {

std::string link_text(const Json& result, bool full);
std::vector<CsvTable> link_tables(const Json& result);

}  // namespace gumshoe::app
