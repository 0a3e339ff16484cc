#include "engine/run/simulator.hpp"

#include "engine/evaluation/linear_results.hpp"
#include "engine/evaluation/regions.hpp"
#include "engine/evaluation/stopping.hpp"
#include "engine/run/interruption.hpp"

namespace gumshoe::engine {

LocalSimulator::LocalSimulator(const RunOptions& options, DrawCache* cache)
    : options_(options), cache_(cache) {
  options.check();
}

ModelResult LocalSimulator::run(const Model& model, const Request& request) {
  Simulation simulation(*Access::graph(model), request, options_, {}, cache_);
  Tally whole_batches;
  std::uint64_t done = 0;
  const TrialSource source = [&](std::uint64_t trials) {
    while (done < trials / kBatch) {
      done = simulation.sample({done, trials / kBatch}, Clock::time_point::max()).end;
      throw_if_stopped(options_.stop);
    }
    whole_batches.merge(simulation.take());
    Tally tally = simulation.remainder(trials, false);
    tally.merge(whole_batches);
    return tally;
  };
  return run_to_the_end(model, simulation, request, options_, first_stage(request, options_),
                        source);
}

ModelResult GumOnlySimulator::run(const Model& model, const Request& request) {
  ModelResult result = linear_results(*Access::graph(model), request, options_.coverage).result;
  if (request.regions) add_gum_regions(options_.coverage, result);
  if (!request.correlations) result.correlations.clear();
  return result;
}

}  // namespace gumshoe::engine
