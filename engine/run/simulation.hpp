#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/evaluation/moment_order.hpp"
#include "engine/run/ranges.hpp"
#include "engine/run/simulator.hpp"
#include "engine/sampler/tape.hpp"
#include "engine/summary/block_sums.hpp"
#include "engine/summary/tally.hpp"

namespace gumshoe::engine {

using Clock = std::chrono::steady_clock;

/// Receives one batch of one stored column, from any thread. Past the run's end it holds NaN.
using BatchSink =
    std::function<void(std::size_t column, std::uint64_t batch, std::span<const double> values)>;

/// Which trials are passed on, beside being tallied: the first outputs, then all inputs.
struct Storage {
  std::size_t outputs = 0;
  bool inputs = false;
  BatchSink sink;
};

/// One model made ready for sampling. The first batch has fixed its bins.
class Simulation {
 public:
  Simulation(const Graph& graph, const Request& request, const RunOptions& options,
             Storage storage = {}, DrawCache* cache = nullptr);
  ~Simulation();

  /// Tallies batches from the start of `wanted` on all threads, until the deadline or a stop
  /// request. Returns those that it did; never none.
  Range sample(Range wanted, Clock::time_point deadline);
  /// All that sample() has tallied since the last call.
  Tally take();
  /// The trials after the last whole batch of a run of `trials`. Call take() first.
  Tally remainder(std::uint64_t trials, bool store);

  /// Outputs that are tallied no further, in rising order.
  [[nodiscard]] const std::vector<std::uint64_t>& settled() const { return settled_; }
  void settle(std::vector<std::uint64_t> outputs);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const TailAnalysis& tails() const { return tails_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return joint_.warnings; }
  [[nodiscard]] int threads() const { return threads_; }
  /// Differs between simulations whose tallies must not be merged.
  [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }

  [[nodiscard]] std::vector<Watched> watched(const Tally& tally) const;
  /// "sqrt in formula 'y'": what made a tap non-finite in the first block where it was.
  [[nodiscard]] std::string non_finite_causes(std::size_t tap, const Tally& tally) const;

 private:
  struct Worker;
  [[nodiscard]] std::unique_ptr<Tape> tape_for(std::span<const NodeId> taps) const;
  /// Of each of the tape's first taps, the first `lengths[tap]` trials from that block on.
  [[nodiscard]] std::vector<std::vector<double>> trials_on_threads(
      std::uint64_t first_block, std::span<const std::size_t> lengths) const;
  void run_pilot(const Request& request, double coverage);
  Worker& worker(int thread);
  void run_batch(Worker& worker, std::uint64_t batch, std::uint64_t trials, bool store);

  const Graph& graph_;
  std::uint64_t seed_;
  int threads_;
  bool shares_batches_;
  const StopRequest* stop_;
  Storage storage_;
  DrawCache* cache_;
  std::uint64_t cache_user_;
  JointDistributions joint_;
  TailAnalysis tails_;
  std::vector<NodeId> taps_;           ///< those of the layout, then the stored inputs
  std::vector<Threshold> thresholds_;  ///< what makes each event of its tap
  std::unique_ptr<Tape> tape_;
  Layout layout_;
  std::vector<Watched> pilot_watches_;
  std::uint64_t fingerprint_ = 0;
  std::vector<std::uint64_t> settled_;
  std::vector<std::size_t> open_taps_;  ///< those of `taps_` that the tape delivers
  std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace gumshoe::engine
