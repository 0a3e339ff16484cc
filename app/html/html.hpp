#pragma once

#include <string>

#include "app/output/json.hpp"

namespace gumshoe::app {

/// One page that needs no other file, no network and no script.
std::string result_html(const Json& result);

}  // namespace gumshoe::app
