#pragma once

#include <chrono>
#include <memory>

#include "engine/run/runner.hpp"
#include "engine/run/workload.hpp"
#include "engine/store/checkpoint.hpp"
#include "engine/store/file_lock.hpp"
#include "engine/store/sample_writer.hpp"

namespace gumshoe::engine {

/// Keeps the work of all ranks: takes it up from checkpoints, pools it, and saves it.
/// Every rank calls every member, in the same order.
class Ledger {
 public:
  /// Takes the number of trials from merged shards if `options` has none.
  Ledger(RunOptions& options, RunPlan plan, Cluster& cluster);

  /// One stretch of work: a stage of a simulation, or a study. The ranks share those of `count`
  /// items that `done` lacks, within this shard, and the task collects into own(). Returns once all
  /// is pooled. Throws Interrupted on a stop request.
  void work_through(const Ranges& done, std::uint64_t count, Task task, Progress progress,
                    std::uint64_t unit);
  /// Keeps no more of a finished simulation than the checkpoint needs.
  void retire(std::uint64_t position);
  /// Has all ranks save what they have pooled, unless they have stopped already.
  [[noreturn]] void stop();
  /// Pools and saves everything, and closes the parts of the samples.
  void close();

  /// What all ranks had done when they last pooled.
  Work& pooled() { return checkpoint_.work; }
  /// What this rank has done since.
  Work& own() { return own_; }

  [[nodiscard]] const RunPlan& plan() const { return plan_; }
  [[nodiscard]] bool is_first_rank() const { return cluster_.rank() == 0; }
  /// Null without samples.
  [[nodiscard]] SampleWriter* writer() const { return writer_.get(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  using Clock = std::chrono::steady_clock;

  struct Status;

  void lock_files();
  Status meet(const Status& own);
  [[noreturn]] void interrupt(std::uint64_t signal);
  [[nodiscard]] Checkpoint take_up(const RunOptions& options) const;
  void check_resumable(Checkpoint& saved, const RunOptions& options) const;
  void pool();
  void save();
  void report(std::uint64_t left);

  RunPlan plan_;
  Cluster& cluster_;
  const StopRequest* stop_;
  std::optional<FileLock> checkpoint_lock_;
  std::optional<FileLock> samples_lock_;
  std::vector<std::string> warnings_;
  std::optional<std::string> interruption_;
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
