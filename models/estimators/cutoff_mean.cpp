#include "models/estimators/statistics.hpp"

namespace gumshoe::models {
namespace {

double cutoff_of(const LoopSample& sample) {
  if (sample.settings.cutoff) return *sample.settings.cutoff;
  std::vector<double> u = standard_uncertainties(sample);
  // Equal uncertainties must stay equal, whatever rounding a change of unit brings.
  const double limit = median_of(u) * (1 + 1e-9);
  std::erase_if(u, [&](double each) { return each > limit; });
  return mean_of(u);
}

LoopEstimate cutoff_mean(const LoopSample& sample) {
  const double least_variance = square(cutoff_of(sample));
  std::vector<double> weights = sample.variances;
  for (double& weight : weights) weight = 1 / std::max(weight, least_variance);
  return weighted_estimate(sample, std::move(weights));
}

LinearForm cutoff_mean_graph(const ReferenceParts& parts) {
  parts.result.parameters = {{"cutoff", cutoff_of(parts.sample)}};
  return weighted_sum_graph(parts);
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::cutoff_mean>() {
  return {.name = "cutoff-mean",
          .label = "Weighted mean with cut-off",
          .description = "the weighted mean, with no weight above that of the cut-off",
          .evaluation = PlainFunction{.estimate = cutoff_mean, .operations = 200},
          .graph = cutoff_mean_graph,
          .has_derivative = true,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
