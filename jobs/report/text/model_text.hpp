#pragma once

#include <string>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

std::string model_text(const Json& result, bool full);
/// One row for each output.
Text overview_text(const Json& result);
/// The correlations and the coverage regions.
Text joint_text(const Json& result);

}  // namespace gumshoe::jobs
