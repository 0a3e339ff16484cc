#pragma once

#include <chrono>
#include <string_view>

#include "gumshoe/job.hpp"

namespace gumshoe::app {

/// To standard output. Throws RunError if it cannot be written.
void print(std::string_view text);
/// The same for JSON, which has its own way to keep control characters out.
void print_verbatim(std::string_view text);
/// Throws RunError if the system reports only now that what was printed is not stored.
void confirm_printed();
/// "gumshoe: LABEL: MESSAGE" on standard error.
void print_message(std::string_view label, std::string_view message);

/// One line on standard error, if that is a terminal and the run has lasted a while.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  static bool has_terminal();
  void show(const Progress& progress);
  void clear();

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool shown_ = false;
};

}  // namespace gumshoe::app
