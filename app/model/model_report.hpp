#pragma once

#include <string>
#include <vector>

#include "app/output/text.hpp"
#include "app/scenario/kind.hpp"

namespace gumshoe::app {

std::string model_text(const Json& result, bool full);
/// One row for each output.
Text overview_text(const Json& result);
/// The correlations and the coverage regions.
Text joint_text(const Json& result);
std::vector<CsvTable> model_tables(const Json& result);

}  // namespace gumshoe::app
