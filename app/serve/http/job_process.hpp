#pragma once

#include <functional>
#include <string_view>

#include "app/serve/http/guard.hpp"

namespace gumshoe::app::serve {

/// Answers `call` in a process of its own, and passes on what that writes. The process is ended
/// when its time is up, when `client` hangs up, or when `pass_on` gives false.
/// The result is the HTTP status, with a message if the process left its answer unfinished.
Refusal run_in_process(const Site& site, const std::string& call, std::string_view request,
                       int client, const std::function<bool(std::string_view)>& pass_on);

}  // namespace gumshoe::app::serve
