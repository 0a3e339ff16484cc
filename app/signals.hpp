#pragma once

#include "gumshoe/stop.hpp"

namespace gumshoe::app {

/// Makes a closed pipe, or a file past its limit, a failed write like any other.
void ignore_write_signals();

/// From here on SIGINT, SIGTERM and SIGUSR1 set signalled_stop() and do not end the process.
void catch_stop_signals();
const StopRequest& signalled_stop();

}  // namespace gumshoe::app
