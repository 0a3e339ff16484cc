#pragma once

#include <chrono>
#include <memory>

#include "engine/run/runner.hpp"
#include "engine/store/checkpoint.hpp"
#include "engine/store/sample_writer.hpp"

namespace gumshoe::engine {

/// Keeps the work of all ranks: takes it up from checkpoints, pools it, and saves it.
/// Every rank calls every member, in the same order.
class Ledger {
 public:
  /// Takes the number of trials from merged shards if `options` has none.
  Ledger(RunOptions& options, RunPlan plan, Cluster& cluster);

  /// Starts the clock of a stretch of work: one stage of a simulation, or a study.
  void begin(std::string name, std::uint64_t total, std::uint64_t unit);
  /// The ranks meet. `own_left` is what this one still has to do; `collect` adds what it has done
  /// to own(). Returns true once all is done and pooled. Throws Interrupted on a stop request.
  bool meet(std::uint64_t own_left, const std::function<void()>& collect);
  /// Pools and saves everything, and closes the parts of the samples.
  void close();

  /// What all ranks had done when they last pooled.
  Work& pooled() { return checkpoint_.work; }
  /// What this rank has done since.
  Work& own() { return own_; }
  /// This rank's share of what `done` lacks of `count` items, within this shard.
  [[nodiscard]] Ranges own_share(const Ranges& done, std::uint64_t count) const;

  [[nodiscard]] const RunPlan& plan() const { return plan_; }
  [[nodiscard]] bool is_first_rank() const { return cluster_.rank() == 0; }
  /// Null without samples.
  [[nodiscard]] SampleWriter* writer() const { return writer_.get(); }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] Checkpoint take_up(const RunOptions& options) const;
  void check_resumable(Checkpoint& saved, const RunOptions& options) const;
  void pool();
  void save();
  void report(std::uint64_t left);

  RunPlan plan_;
  Cluster& cluster_;
  const StopRequest* stop_;
  Checkpoint checkpoint_;
  Work own_;
  std::unique_ptr<SampleWriter> writer_;
  Clock::time_point last_save_ = Clock::now();

  Progress progress_{};
  std::uint64_t unit_ = 1;
  /// When the ranks first met in this stretch, and what was left then.
  std::optional<std::pair<Clock::time_point, std::uint64_t>> first_meeting_;
};

}  // namespace gumshoe::engine
