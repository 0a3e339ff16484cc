#pragma once

#include <atomic>

namespace gumshoe {

/// Stops a run from outside. Give its address to the run, and call request() from another thread,
/// from a progress callback or from a signal handler. The run then throws Interrupted.
class StopRequest {
 public:
  static constexpr int kNoSignal = 1000;

  /// `signal` is the number of the signal that is being passed on; the message names it.
  void request(int signal = kNoSignal) noexcept { cause_ = signal; }
  /// What request() was given, or 0 before it is called.
  [[nodiscard]] int cause() const noexcept { return cause_; }

 private:
  std::atomic<int> cause_ = 0;
};

}  // namespace gumshoe
