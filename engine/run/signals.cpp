#include "engine/run/signals.hpp"

#include <atomic>
#include <csignal>

#include "engine/run/runner.hpp"

namespace gumshoe::engine {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<int> received = 0;

void note_signal(int signal) {
  received = signal;
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
  action.sa_handler = SIG_IGN;
  sigaction(SIGXFSZ, &action, nullptr);
}

int stop_signal() {
  return received;
}

std::string interruption_message(int signal) {
  return std::string("interrupted by ") + (signal == SIGINT    ? "SIGINT"
                                           : signal == SIGTERM ? "SIGTERM"
                                                               : "SIGUSR1");
}

void throw_if_stopped() {
  if (const int signal = received; signal != 0) throw RunError(interruption_message(signal));
}

}  // namespace gumshoe::engine
