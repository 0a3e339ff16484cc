#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <span>
#include <thread>

#include "engine/cluster/cluster.hpp"
#include "engine/run/ranges.hpp"

namespace gumshoe::engine {

/// How the items of a stretch of work are done: the batches of a stage, or a study's variants.
struct Task {
  /// Does items from the front of the range, and returns how many; none if it was stopped.
  std::function<std::uint64_t(Range)> work;
  /// Hands in what has been done since the last call.
  std::function<void()> collect;
  /// 0: one call of `work` at a time, which takes many items, and which `collect` waits for.
  /// Otherwise so many calls side by side, of one item each, which `collect` does not disturb.
  int side_by_side = 0;
  /// The fewest items that keep every thread of one call busy.
  std::uint64_t least_items = 1;
};

/// What a rank says of itself when the items that nobody has begun are dealt again.
struct Appetite {
  std::uint64_t at_once = 0;  ///< what its idle threads could begin now
  std::uint64_t speed = 1;    ///< relative to the others'
};

/// The share of `rank`. Idle threads come first, and the rest goes by speed.
Ranges deal(const Ranges& items, std::span<const Appetite> ranks, std::size_t rank);

/// The items that one rank has. Where other ranks or long items could keep it waiting, it works in
/// the background, so that the calling thread is free to meet the others.
class Workload {
 public:
  struct Standing {
    std::uint64_t left = 0;
    std::uint64_t not_begun = 0;
    bool running_out = false;
  };

  Workload(Ranges share, Task task, Cluster& cluster);
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;
  ~Workload();

  /// Returns when it is time for the ranks to meet. Passes on what the work has thrown.
  Standing advance();
  /// Every rank calls it: pools the items that are not begun, and takes a new share.
  void deal_again();
  /// Collects, then calls `keep` before any work that could disturb it goes on.
  void collect_and(const std::function<void()>& keep);

 private:
  void work_on(Range items, std::unique_lock<std::mutex>& lock);
  void work_in_background();

  Task task_;
  Cluster& cluster_;
  std::mutex mutex_;
  std::condition_variable may_begin_;
  std::condition_variable came_to_rest_;
  Ranges not_begun_;
  std::uint64_t in_hand_ = 0;  ///< items that are being worked on
  int busy_ = 0;               ///< calls of the work
  std::uint64_t done_ = 0;
  std::uint64_t done_at_meeting_ = 0;
  bool held_ = false;
  bool closed_ = false;
  std::exception_ptr failure_;
  std::chrono::milliseconds between_meetings_{
      4};  ///< grows, so that short stretches are shared too
  std::thread background_;
};

/// Between meetings of the ranks: short enough to save before a launcher's SIGKILL.
constexpr std::chrono::milliseconds kSlice(100);

}  // namespace gumshoe::engine
