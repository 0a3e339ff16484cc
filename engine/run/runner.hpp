#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/cluster/cluster.hpp"
#include "engine/run/simulator.hpp"
#include "engine/store/stored_run.hpp"
#include "gumshoe/trial_sink.hpp"

namespace gumshoe::engine {

struct Progress {
  std::string name;     ///< of the simulation, or "study"
  std::uint64_t done;   ///< trials or variants
  std::uint64_t total;  ///< grows in an adaptive run
  double seconds_left;
};

struct Shard {
  std::uint64_t number = 1;  ///< from 1
  std::uint64_t count = 1;
};

/// Where a run keeps its work. An empty path switches that part off.
struct RunPlan {
  std::filesystem::path samples;
  TrialSink* trials = nullptr;
  bool sample_inputs = false;
  /// Trials that were written to parts stay there if they take more bytes than this.
  double keep_parts_above = 1e11;
  std::filesystem::path checkpoint;
  double checkpoint_seconds = 60;
  /// Run this share of a given number of trials, or of a study's variants, into `checkpoint`.
  /// The results of a shard are not for reporting.
  std::optional<Shard> shard;
  /// The checkpoints of all shards.
  std::vector<std::filesystem::path> merge;
  /// A hash of the scenario's files and settings, without trials, threads and paths.
  std::uint64_t scenario_hash = 0;
  /// A study's hash does take in the trials. This gives it for another number.
  std::function<std::uint64_t(std::uint64_t trials)> hash_at_trials;
  /// Called when there begins to be work to save, or a file to finish.
  std::function<void()> work_at_stake;
  /// Called on rank 0, about ten times a second.
  std::function<void(const Progress&)> progress;
};

/// The simulator of a whole run: threads, ranks, samples, checkpoints and shards.
class Runner : public Simulator {
 public:
  /// Throws InputError for paths that cannot be written and checkpoints that do not fit.
  Runner(const RunOptions& options, RunPlan plan, Cluster& cluster);
  ~Runner() override;

  ModelResult run(const Model& model, const Request& request) override;
  [[nodiscard]] const RunOptions& options() const override;
  [[nodiscard]] int threads() const;

  /// Evaluates one variant of a study on `threads` threads, and returns its row as bytes.
  using Variant = std::function<std::string(std::size_t index, int threads)>;
  /// All rows in order, worked out over threads and ranks, with checkpoints. In a shard, the rows
  /// of other shards are empty.
  std::vector<std::string> map(std::size_t count, const Variant& variant);

  /// Completes the samples file and saves the last checkpoint. Every rank calls it. Returns
  /// warnings about the files.
  std::vector<std::string> finish(const StoredRun& run);
  /// For a rank that was interrupted outside run() and map(): all ranks save, and throw
  /// Interrupted.
  [[noreturn]] void stop();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gumshoe::engine
