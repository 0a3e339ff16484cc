#pragma once

#include <string>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

std::string link_text(const Json& result, bool full);
/// The sections that come before the tables of the single points.
Text link_overview_text(const Json& result, bool full);

}  // namespace gumshoe::jobs
