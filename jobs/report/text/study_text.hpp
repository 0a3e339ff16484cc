#pragma once

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

Text study_text(const Json& result, bool full);

}  // namespace gumshoe::jobs
