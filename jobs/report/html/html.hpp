#pragma once

#include <string>

#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// One page that needs no other file, no network and no script.
std::string result_html(const Json& result);

}  // namespace gumshoe::jobs
