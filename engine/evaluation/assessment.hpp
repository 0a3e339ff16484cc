#pragma once

#include "engine/evaluation/linear_results.hpp"
#include "engine/exact/exact_distribution.hpp"
#include "engine/run/simulation.hpp"

namespace gumshoe::engine {

/// How many times the trials so far an adaptive run still wants.
struct Shortfall {
  double greatest = 0;
  std::vector<double> by_output;
};

/// What is known of each output before any trial.
struct Foreknown {
  std::vector<double> rounding;  ///< the size of a trial's rounding errors
  std::vector<std::optional<ExactDistribution>> exact;
  bool reports_exact = false;  ///< as in Request
};

/// Adds the Monte Carlo figures of `trials` trials, the verdicts and their warnings to `result`,
/// whose own are replaced.
Shortfall assess(const Simulation& simulation, const Tally& tally, std::uint64_t trials,
                 const RunOptions& options, const Foreknown& known, ModelResult& result);

/// Adds the shortest intervals and the histograms of a finished run. Stopping does not need them.
void add_shapes(const Simulation& simulation, const Tally& tally, double coverage,
                ModelResult& result);

/// Reports the non-finite trials of a finished run, with the formulas that made them.
void warn_of_non_finite(const Simulation& simulation, const Tally& tally, ModelResult& result);

}  // namespace gumshoe::engine
