#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {

class DrawCache;

constexpr std::size_t kEveryOutput = std::numeric_limits<std::size_t>::max();
/// Correlations and coverage regions are worked out for at most this many outputs.
constexpr std::size_t kMostJointOutputs = 64;

/// What one simulation of a scenario is asked for.
struct Request {
  /// Unique within the scenario, and empty for its only model. It selects the random streams and
  /// names the group of the samples.
  std::string name;
  /// False: Monte Carlo figures alone, with no verdict and no warning of missing derivatives.
  bool gum = true;
  bool correlations = false;
  bool regions = false;
  std::size_t budgeted_outputs = kEveryOutput;  ///< the first so many get a budget
  /// The first so many go into the samples. An adaptive run leaves each of the others once its own
  /// figures are stable.
  std::size_t stored_outputs = kEveryOutput;
  /// Caps a given number of trials too. The result's record shows how many ran.
  std::optional<std::uint64_t> most_trials;
  /// The trials are few and slow: one block fixes the bins, and the threads share each batch.
  bool few_slow_trials = false;
  /// The exact figures are the ones that are reported, so an adaptive run takes the Monte Carlo
  /// figures that check them to one digit fewer.
  bool reports_exact = false;
  /// An output that is not validated gets a Monte Carlo budget, if that costs little.
  bool explains_verdicts = false;
};

/// Evaluates the models of one scenario, one after another. Every process of a cluster makes the
/// same calls in the same order and gets the same results.
class Simulator {
 public:
  virtual ~Simulator() = default;
  virtual ModelResult run(const Model& model, const Request& request) = 0;
  [[nodiscard]] virtual const RunOptions& options() const = 0;
  /// False if run() leaves every Monte Carlo figure empty, so that callers can skip that work.
  [[nodiscard]] virtual bool samples() const { return true; }
};

/// Samples in this process, and writes nothing. With one thread, many may run side by side.
class LocalSimulator : public Simulator {
 public:
  explicit LocalSimulator(const RunOptions& options, DrawCache* cache = nullptr);
  ModelResult run(const Model& model, const Request& request) override;
  [[nodiscard]] const RunOptions& options() const override { return options_; }

 private:
  RunOptions options_;
  DrawCache* cache_;
};

/// The GUM results alone, in microseconds. Outputs and events keep their names and order.
class GumOnlySimulator : public Simulator {
 public:
  explicit GumOnlySimulator(const RunOptions& options) : options_(options) {}
  ModelResult run(const Model& model, const Request& request) override;
  [[nodiscard]] const RunOptions& options() const override { return options_; }
  [[nodiscard]] bool samples() const override { return false; }

 private:
  RunOptions options_;
};

}  // namespace gumshoe::engine
