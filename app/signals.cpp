#include "app/signals.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <string>

#include "app/verbs.hpp"
#include "engine/run/interruption.hpp"

namespace gumshoe::app {
namespace {

// A signal handler can reach nothing but globals. These have no destructors, since a timer may go
// off while the process ends.
StopRequest stop_request;
std::atomic<bool> work_at_stake = false;
std::atomic<int> ticks = 0;  // half seconds since the first signal
timer_t tick_timer;
bool has_voice = false;
std::array<std::array<char, 64>, NSIG> last_words{};

void say_at_once(std::string_view text) {
  pollfd error{STDERR_FILENO, POLLOUT, 0};
  if (has_voice && poll(&error, 1, 0) > 0)
    std::ignore = write(STDERR_FILENO, text.data(), text.size());
}

[[noreturn]] void end_at_once() {
  say_at_once(last_words[stop_request.cause()].data());
  _exit(kFailed);
}

void on_tick(int /*signal*/) {
  if (stop_request.cause() == 0) return;
  if (!work_at_stake) end_at_once();
  const int cause = errno;
  if (++ticks == 4 && stop_request.cause() == SIGINT)
    say_at_once("gumshoe: finishing its files; Ctrl-C again ends it at once\n");
  errno = cause;
}

void pass_on(int signal) {
  // Launchers repeat their signals, and a process may get one twice: by itself and with its group.
  if (signal == SIGINT && ticks >= 2) end_at_once();
  if (stop_request.cause() != 0) return;
  stop_request.request(signal);
  constexpr timespec kHalfSecond{0, 500'000'000};
  constexpr itimerspec kRepeating{kHalfSecond, kHalfSecond};
  timer_settime(tick_timer, 0, &kRepeating, nullptr);
}

void handle(int signal, void (*handler)(int), int flags) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigaction(signal, &action, nullptr);
}

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

void ignore_write_signals() {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
}

void catch_stop_signals(bool speaks) {
  has_voice = speaks;
  sigevent tick{};
  tick.sigev_notify = SIGEV_SIGNAL;
  tick.sigev_signo = SIGRTMIN;
  handle(SIGRTMIN, on_tick, 0);  // without SA_RESTART, which is what ends a wait
  timer_create(CLOCK_MONOTONIC, &tick, &tick_timer);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU}) {
    if (signal == SIGHUP && is_ignored(signal)) continue;  // nohup
    const std::string words = "gumshoe: error: " + engine::interruption_message(signal) + '\n';
    words.copy(last_words.at(signal).data(), last_words[0].size() - 1);
    handle(signal, pass_on, SA_RESTART);
  }
}

const StopRequest& signalled_stop() {
  return stop_request;
}

void mark_work_at_stake() {
  work_at_stake = true;
}

}  // namespace gumshoe::app
