#pragma once

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

Text check_text(const Json& result);

}  // namespace gumshoe::jobs
