#pragma once

#include "gumshoe/stop.hpp"

namespace gumshoe::app {

/// Makes a closed pipe, or a file past its limit, a failed write like any other.
void ignore_write_signals();

/// From here on, the signals that ask a job to end set signalled_stop(). From half a second later,
/// every wait for a pipe fails, and a process with nothing at stake ends wherever it is. So does
/// any process at a second Ctrl-C. Only one that `speaks` says so.
void catch_stop_signals(bool speaks);
const StopRequest& signalled_stop();
/// From here on there is work to save, or there are files to finish.
void mark_work_at_stake();

}  // namespace gumshoe::app
