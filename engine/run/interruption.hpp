#pragma once

#include <string>

#include "gumshoe/stop.hpp"

namespace gumshoe::engine {

/// As StopRequest::cause(), for a run that may have no request.
inline int stop_cause(const StopRequest* stop) {
  return stop != nullptr ? stop->cause() : 0;
}

/// "interrupted by SIGTERM"
std::string interruption_message(int cause);

/// Throws Interrupted once a stop is requested. For long work that has nothing to save.
void throw_if_stopped(const StopRequest* stop);

}  // namespace gumshoe::engine
