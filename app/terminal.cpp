#include "app/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>

#include "jobs/read/text/text.hpp"

namespace gumshoe::app {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

bool write_all(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

std::string time_left(double seconds) {
  if (!std::isfinite(seconds) || seconds < 0) return "";
  if (seconds < 100) return fmt::format("{:.0f} s left", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min left", seconds / 60);
  return fmt::format("{:.1f} h left", seconds / 3600);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print_verbatim(std::string_view text) {
  if (!write_all(stdout, text)) {
    throw RunError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void confirm_printed() {
  const int copy = dup(STDOUT_FILENO);
  if (copy >= 0 && close(copy) != 0)
    throw RunError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

void print(std::string_view text) {
  print_verbatim(jobs::printable(text));
}

void print_message(std::string_view label, std::string_view message) {
  write_all(stderr, jobs::printable(fmt::format("gumshoe: {}: {}\n", label, message)));
}

bool ProgressBar::has_terminal() {
  return isatty(STDERR_FILENO) != 0;
}

void ProgressBar::show(const Progress& progress) {
  constexpr int kCells = 24;
  if (std::chrono::steady_clock::now() - start_ < std::chrono::milliseconds(500)) return;
  const double share = std::min(
      1.0, static_cast<double>(progress.done) / std::max(1.0, static_cast<double>(progress.total)));
  std::string line;
  for (int cell = 0; cell < kCells; ++cell) line += cell + 1 <= share * kCells ? "█" : "░";
  line += fmt::format(" {:3.0f} % of {:.3g}  {}", std::floor(100 * share),
                      static_cast<double>(progress.total), time_left(progress.seconds_left));
  std::string named = line + "  " + jobs::printable(progress.name);
  std::replace(named.begin(), named.end(), '\n', ' ');
  // A line that wraps cannot be erased.
  write_all(stderr, std::string(kEraseLine) +
                        (jobs::display_width(named) < terminal_width() ? named : line));
  shown_ = true;
}

void ProgressBar::clear() {
  if (shown_) write_all(stderr, kEraseLine);
  shown_ = false;
}

}  // namespace gumshoe::app
