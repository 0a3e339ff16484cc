#pragma once

#include "app/serve/site.hpp"

namespace gumshoe::app::serve {

/// The process of one job: the request comes on standard input, and the answer goes to standard
/// output. Only a process can be held to a limit on memory and be ended, whatever it is doing.
WorkerStatus answer_one_call(const std::string& call, const Site& site,
                             std::map<std::string, std::string> examples);

}  // namespace gumshoe::app::serve
