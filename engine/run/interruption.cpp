#include "engine/run/interruption.hpp"

#include <csignal>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {

std::string interruption_message(int cause) {
  switch (cause) {
    case SIGINT: return "interrupted by SIGINT";
    case SIGTERM: return "interrupted by SIGTERM";
    case SIGUSR1: return "interrupted by SIGUSR1";
    case SIGUSR2: return "interrupted by SIGUSR2";
    case SIGHUP: return "interrupted by SIGHUP";
    case SIGXCPU: return "interrupted by SIGXCPU";
    default: return "interrupted on request";
  }
}

void throw_if_stopped(const StopRequest* stop) {
  if (const int cause = stop_cause(stop); cause != 0)
    throw Interrupted(interruption_message(cause));
}

}  // namespace gumshoe::engine
