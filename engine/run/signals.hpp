#pragma once

#include <string>

namespace gumshoe::engine {

/// The signal that asked the run to stop, or 0.
int stop_signal();

/// "interrupted by SIGTERM"
std::string interruption_message(int signal);

}  // namespace gumshoe::engine
