#pragma once

#include <string>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

std::string model_text(const Json& result, bool full);
/// The line for the certificate of each output.
Text certificate_text(const Json& result, std::size_t most_lines);
Text events_text(const Json& result);
/// One row for each output.
Text overview_text(const Json& result);
/// The correlations and the coverage regions.
Text joint_text(const Json& result);

}  // namespace gumshoe::jobs
