#include "engine/evaluation/stopping.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/evaluation/assessment.hpp"
#include "engine/evaluation/regions.hpp"

namespace gumshoe::engine {
namespace {

constexpr std::uint64_t kFirstStage = 16 * kBatch;
constexpr double kLeastGrowth = 1.25;
constexpr double kMostGrowth = 8;
// A verdict that looks close is often settled long before δ/5, so aim short of the estimate.
constexpr double kCautiousGrowth = 3;

std::uint64_t cap_of(const Request& request, const RunOptions& options) {
  const std::uint64_t own = options.trials.value_or(options.max_trials);
  return std::min(own, request.most_trials.value_or(own));
}

std::uint64_t next_stage(std::uint64_t trials, double shortfall) {
  const double wanted = std::max(std::min(1.1 * shortfall, kCautiousGrowth), shortfall / 8);
  const double growth = std::clamp(wanted, kLeastGrowth, kMostGrowth);
  return static_cast<std::uint64_t>(std::ceil(growth * static_cast<double>(trials) / kBatch)) *
         kBatch;
}

}  // namespace

std::uint64_t first_stage(const Request& request, const RunOptions& options,
                          std::uint64_t reached) {
  const std::uint64_t adaptive = std::max(kFirstStage, (reached + kBatch - 1) / kBatch * kBatch);
  return std::min(options.trials.value_or(adaptive), cap_of(request, options));
}

ModelResult run_to_the_end(const Model& model, Simulation& simulation, const Request& request,
                           const RunOptions& options, std::uint64_t trials,
                           const TrialSource& source) {
  auto [result, rounding] = linear_results(simulation.graph(), request, options.coverage);
  const std::vector<std::string> linear_warnings = result.warnings;
  const std::uint64_t cap = cap_of(request, options);
  double shortfall = 0;
  while (true) {
    const Tally tally = source(trials);
    const Shortfall wanted = assess(simulation, tally, trials, options, rounding, result);
    shortfall = wanted.greatest;
    if (trials >= cap || shortfall <= 1) {
      add_shapes(simulation, tally, options.coverage, result);
      warn_of_non_finite(simulation, tally, result);
      break;
    }
    std::vector<std::uint64_t> settled;
    for (std::size_t i = request.stored_outputs; i < wanted.by_output.size(); ++i) {
      if (wanted.by_output[i] <= 1 && simulation.layout().pairs() == 0) settled.push_back(i);
    }
    simulation.settle(std::move(settled));
    trials = std::min(cap, next_stage(trials, shortfall));
  }
  result.warnings.insert(result.warnings.begin(), linear_warnings.begin(), linear_warnings.end());
  if (!options.trials)
    result.simulation.stopped = shortfall <= 1 ? Stopped::converged : Stopped::cap;
  if (result.simulation.stopped == Stopped::cap && trials == options.max_trials) {
    result.warnings.push_back(fmt::format(
        "the run stopped at its limit of {} trials before every figure was stable; see the "
        "standard errors",
        trials));
  }
  if (request.regions) {
    add_gum_regions(options.coverage, result);
    add_sampled_regions(model, options, result);
  }
  if (!request.correlations) result.correlations.clear();
  return std::move(result);
}

}  // namespace gumshoe::engine
