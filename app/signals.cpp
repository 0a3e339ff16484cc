#include "app/signals.hpp"

#include <csignal>
#include <initializer_list>

namespace gumshoe::app {
namespace {

// A signal handler can reach nothing but a global.
StopRequest stop_request;

void pass_on(int signal) {
  stop_request.request(signal);
}

}  // namespace

void ignore_write_signals() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = pass_on;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
}

const StopRequest& signalled_stop() {
  return stop_request;
}

}  // namespace gumshoe::app
