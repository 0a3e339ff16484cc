#include "models/bayes/bayes.hpp"

#include <cmath>
#include <utility>

#include "engine/distributions/functions.hpp"
#include "models/bayes/posterior_grid.hpp"
#include "models/estimators/statistics.hpp"
#include "models/quantities/outputs.hpp"

namespace gumshoe::models {
namespace {

// Of U, as the CIPM MRA defines it.
constexpr double kCoverageOfU = 0.95;

// The stand-in's uncertainty is not the posterior's, so only its value is left.
void keep_value_alone(QuantityResult& quantity, double value) {
  quantity = {.name = quantity.name, .gum = {.value = value}};
}

template <class Figures>
void state(Figures& figures, double d, const NormalMixture& spread) {
  figures.d = d;
  figures.u = spread.standard_deviation();
  figures.expanded = spread.half_width(kCoverageOfU);
  figures.en = normalised_error(d, figures.expanded);
}

void state_reference(const PosteriorGrid& grid, double coverage, LoopResult& loop) {
  const double mean = grid.mean();
  const double u = grid.error_of_mean().standard_deviation();
  const auto below = [&](double k) { return grid.probability_below(mean + k * u); };
  // By Chebyshev's inequality, each root lies within so many standard deviations.
  const auto bound = [](double probability) { return 2 / std::sqrt(1 - probability); };
  const auto half_width = [&](double probability) {
    return u * engine::bracketed_root([&](double k) { return below(k) - below(-k) - probability; },
                                      0, bound(probability));
  };
  const auto quantile = [&](double probability) {
    return mean + u * engine::bracketed_root([&](double k) { return below(k) - probability; },
                                             -bound(coverage), bound(coverage));
  };
  keep_value_alone(loop.reference, mean);
  loop.replaced = {u, half_width(kCoverageOfU), half_width(coverage)};
  loop.posterior = {{quantile((1 - coverage) / 2), quantile((1 + coverage) / 2)},
                    grid.tau_mean(),
                    grid.tau_median()};
  loop.parameters = {{"tau_prior", grid.tau_prior()}, {"sigma_prior", grid.sigma_prior()}};
}

}  // namespace

LoopEstimate posterior_estimate(const LoopSample& sample, Effects effects) {
  const PosteriorGrid grid(sample, effects, PosteriorGrid::Fineness::coarse);
  const NormalMixture error = grid.error_of_mean();
  const double tau2 = square(grid.tau_mean());
  std::vector<double> weights;
  weights.reserve(sample.variances.size());
  for (const double variance : sample.variances) weights.push_back(1 / (variance + tau2));
  LoopEstimate estimate = weighted_estimate(sample, std::move(weights));
  estimate.value = grid.mean();
  estimate.tau2 = tau2;
  estimate.variance =
      square(sample.coverage ? error.half_width(*sample.coverage) /
                                   engine::normal_quantile((1 + *sample.coverage) / 2)
                             : error.standard_deviation());
  return estimate;
}

LinearForm posterior_graph(const ReferenceParts& parts) {
  const Distribution stand_in = Distribution::normal(0, std::sqrt(parts.sample.variances[0]));
  LinearForm reference = parts.basis.add(parts.model.input(parts.name("posterior"), stand_in), 0);
  reference.offset = parts.centre;
  return reference;
}

// With one loop, each laboratory has one entry.
void report_posterior(const Comparison& comparison, Effects effects, double coverage,
                      ComparisonResult& result) {
  LoopSample sample{.settings = comparison.reference_settings};
  for (EntryResult& entry : result.entries) {
    entry.weight.reset();
    if (!entry.included) continue;
    sample.values.push_back(entry.value);
    sample.variances.push_back(square(entry.u));
    sample.dof.push_back(entry.dof);
  }
  const PosteriorGrid grid(sample, effects, PosteriorGrid::Fineness::fine);
  state_reference(grid, coverage, result.loops[0]);
  // Simulated laboratories have no τ to observe.
  result.tau = comparison.simulated ? 0 : grid.tau_median();
  result.doe_covariance.clear();

  std::vector<PosteriorGrid::Lab> labs;
  for (std::size_t i = 0, index = 0; i < result.labs.size(); ++i) {
    const EntryResult& entry = result.entries[i];
    PosteriorGrid::Lab& spreads =
        labs.emplace_back(entry.included ? grid.included(index++) : grid.excluded(entry.u));
    LabResult& lab = result.labs[i];
    const double d = entry.value - grid.mean();
    state(lab.doe, d, std::exchange(spreads.doe, {}));
    keep_value_alone(lab.doe.quantity, d);
    state(lab.doe_without_tau.emplace(lab.doe), d, std::exchange(spreads.without_tau, {}));
  }
  for (BilateralEquivalence& pair : result.bilateral) {
    const PosteriorGrid::Lab& first = labs[pair.first];
    const PosteriorGrid::Lab& second = labs[pair.second];
    const NormalMixture difference = grid.difference(first, second);
    state(pair, result.entries[pair.first].value - result.entries[pair.second].value, difference);
    pair.u_without_tau = std::sqrt(first.mean_variance + second.mean_variance);
    pair.quantity = nullptr;
  }
}

}  // namespace gumshoe::models
