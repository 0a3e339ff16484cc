#include "models/link/birge.hpp"

#include <numeric>

#include "models/procedure/kernel.hpp"
#include "models/procedure/simulation.hpp"

namespace gumshoe::models {
namespace {

Quantity mean_square(std::vector<Quantity> terms) {
  for (Quantity& term : terms) term = term * term;
  return mean(terms);
}

// With known variances the whitened contrasts are independent, whatever the covariance is.
Quantity known_birge2(Model& model, std::size_t dof) {
  std::vector<Quantity> contrasts;
  for (std::size_t k = 1; k <= dof; ++k) {
    contrasts.push_back(model.input("contrast " + std::to_string(k), Distribution::normal(0, 1)));
  }
  return mean_square(contrasts);
}

std::optional<Quantity> redrawn_birge2(Model& model, const LinkEstimates& estimates,
                                       double coverage) {
  constexpr std::size_t kLargestBlock = 40;
  std::vector<Observation> observations;
  for (const LinkEstimate& estimate : estimates.estimates()) {
    const std::size_t k = observations.size();
    if (!(estimates.covariance()[k][k] > 0)) return std::nullopt;
    observations.push_back(estimate.observation);
  }
  std::vector<std::size_t> every(observations.size());
  std::iota(every.begin(), every.end(), 0);
  Plan plan(observations, estimates.covariance(), every, 1, {});
  if (plan.largest_block() > kLargestBlock || plan.singular_block() != nullptr) return std::nullopt;
  plan.tabulate_coverage(coverage);
  const std::vector<Quantity> errors = draw_errors(model, plan);
  return repeat_evaluation(model, plan, errors, draw_variances(model, plan))[TrialResults::birge2];
}

}  // namespace

Quantity birge_exceeds(const LinkEstimates& estimates, const Basis& basis, double threshold) {
  std::vector<Quantity> contrasts;
  for (const std::vector<double>& row : estimates.common_mean().whitening()) {
    LinearForm contrast;
    for (std::size_t k = 0; k < row.size(); ++k)
      contrast.add(row[k], estimates.estimates()[k].difference());
    contrast.offset -= basis.value(contrast);
    contrasts.push_back(basis.quantity(contrast));
  }
  return mean_square(contrasts) > square(threshold);
}

void simulate_birge_ratio(const LinkEstimates& estimates, engine::Simulator& simulator,
                          const std::string& name, LinkResult& result) {
  Consistency& consistency = *result.consistency;
  BirgeProbability& probability = *result.birge_probability;
  const bool all_known =
      std::all_of(estimates.estimates().begin(), estimates.estimates().end(),
                  [](const LinkEstimate& one) { return one.observation.estimated.empty(); });
  Model model;
  const Quantity known = known_birge2(model, consistency.dof);
  const std::optional<Quantity> redrawn =
      all_known ? known : redrawn_birge2(model, estimates, simulator.options().coverage);
  model.output("Birge ratio", sqrt(abs(redrawn.value_or(known))));
  model.event("above the threshold, variances known", known > square(probability.threshold));
  if (redrawn) {
    model.event("above the threshold, variances redrawn", *redrawn > square(probability.threshold));
    model.event("above the observed ratio", *redrawn > square(consistency.birge));
  }
  const ModelResult run = simulator.run(model, {.name = name, .gum = false});
  result.simulations.push_back(run.simulation);
  for (const std::string& warning : run.warnings)
    result.warnings.push_back("Birge ratio: " + warning);
  probability.gaussian = run.events[0].probability;
  if (!redrawn) {
    result.warnings.emplace_back(
        "the Birge ratio is not simulated with redrawn variances: the covariance of the linking "
        "laboratories' differences is singular, or too large");
    return;
  }
  probability.redrawn = run.events[1].probability;
  consistency.p_mc = run.events[2].probability;
  consistency.birge_histogram = run.outputs[0].mc.histogram;
}

}  // namespace gumshoe::models
