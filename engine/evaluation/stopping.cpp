#include "engine/evaluation/stopping.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/evaluation/assessment.hpp"
#include "engine/evaluation/regions.hpp"
#include "engine/evaluation/work.hpp"
#include "engine/graph/bounds.hpp"
#include "engine/sensitivity/sobol.hpp"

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

bool limited_by_work(const RunOptions& options) {
  return !options.trials && options.max_trials == RunOptions::kDefaultMaxTrials &&
         std::isfinite(options.max_work);
}

std::uint64_t affordable_trials(const Simulation& simulation,
                                std::span<const std::uint64_t> settled, const RunOptions& options) {
  const double trials = options.max_work / operations_per_trial(simulation.graph(), settled,
                                                                simulation.layout().pairs());
  if (trials >= static_cast<double>(options.max_trials)) return options.max_trials;
  return static_cast<std::uint64_t>(trials) / kBatch * kBatch;
}

std::vector<std::uint64_t> stable_outputs(const Simulation& simulation, const Request& request,
                                          const Shortfall& wanted) {
  std::vector<std::uint64_t> settled;
  for (std::size_t i = request.stored_outputs; i < wanted.by_output.size(); ++i) {
    if (wanted.by_output[i] <= 1 && simulation.layout().pairs() == 0) settled.push_back(i);
  }
  return settled;
}

struct EventNeeds {
  double shortfall = 0;
  bool out_of_reach = false;
};

// 2500 trials that meet an event, and as many that do not, give its probability to 2 %. One that
// `growth_left` times the trials would not give to 10 % is given up.
EventNeeds pursue_events(const std::vector<bool>& decided, double growth_left,
                         ModelResult& result) {
  EventNeeds needs;
  for (std::size_t i = 0; i < decided.size(); ++i) {
    EventResult& event = result.events[i];
    if (!event.probability.value) continue;
    const double p = std::min(*event.probability.value, 1 - *event.probability.value);
    const double count = p * static_cast<double>(result.simulation.trials - event.non_finite);
    if (decided[i] && p == 0) {
      event.probability.se = 0;
    } else if ((count + 3 * std::sqrt(count + 1)) * growth_left < 100) {
      needs.out_of_reach = true;
    } else {
      needs.shortfall = std::max(needs.shortfall, 2500 / std::max(count, 1.0));
    }
  }
  return needs;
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
  Foreknown known{.rounding = std::move(rounding), .reports_exact = request.reports_exact};
  if (request.gum) known.exact = exact_distributions(simulation.graph(), options);
  known.exact.resize(result.outputs.size());
  const std::vector<std::string> linear_warnings = result.warnings;
  // A simulation without GUM results is one of gumshoe's own, whose events nobody asked for.
  const std::vector<bool> decided =
      request.gum ? decided_events(simulation.graph()) : std::vector<bool>();
  const std::uint64_t most = cap_of(request, options);
  const bool by_work = limited_by_work(options);
  std::uint64_t cap = most;
  bool stable = false;
  while (true) {
    const Tally tally = source(trials);
    const Shortfall wanted = assess(simulation, tally, trials, options, known, result);
    std::vector<std::uint64_t> settled = stable_outputs(simulation, request, wanted);
    if (by_work) cap = std::min(most, affordable_trials(simulation, settled, options));
    const EventNeeds events = pursue_events(
        decided, by_work ? static_cast<double>(cap) / static_cast<double>(trials) : HUGE_VAL,
        result);
    const double shortfall = std::max(wanted.greatest, events.shortfall);
    if (trials >= cap || shortfall <= 1) {
      stable = shortfall <= 1 && !events.out_of_reach;
      add_shapes(simulation, tally, options.coverage, result);
      warn_of_non_finite(simulation, tally, result);
      break;
    }
    simulation.settle(std::move(settled));
    trials = std::min(cap, next_stage(trials, shortfall));
  }
  result.warnings.insert(result.warnings.begin(), linear_warnings.begin(), linear_warnings.end());
  if (!options.trials) result.simulation.stopped = stable ? Stopped::converged : Stopped::cap;
  if (result.simulation.stopped == Stopped::cap && trials == options.max_trials) {
    result.warnings.push_back(fmt::format(
        "the run stopped at its limit of {} trials before every figure was stable; see the "
        "standard errors",
        trials));
  } else if (result.simulation.stopped == Stopped::cap && cap < most && trials >= cap) {
    result.warnings.emplace_back(
        "the run stopped at its limit of work before every figure was stable; see the standard "
        "errors, or give --max-trials to go further");
  }
  if (request.regions) {
    add_gum_regions(options.coverage, result);
    add_sampled_regions(model, options, result);
  }
  add_sobol_indices(simulation.graph(), request, options, result);
  if (!request.correlations) result.correlations.clear();
  return std::move(result);
}

}  // namespace gumshoe::engine
