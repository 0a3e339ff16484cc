#pragma once

#include <string>

#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The title and the findings, then `body`, then the notes and the record of the run.
std::string framed_text(const Json& result, const std::string& body);

}  // namespace gumshoe::jobs
