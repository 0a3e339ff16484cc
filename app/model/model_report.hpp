#pragma once

#include <string>
#include <vector>

#include "app/scenario/kind.hpp"

namespace gumshoe::app {

std::string model_text(const Json& result, bool full);
std::vector<CsvTable> model_tables(const Json& result);

}  // namespace gumshoe::app
