#include "models/estimators/statistics.hpp"

namespace gumshoe::models {
namespace {

LoopEstimate linear_pool(const LoopSample& sample) {
  LoopEstimate estimate = weighted_estimate(sample, sample.pool_weights);
  double variance = 0;
  for (std::size_t i = 0; i < sample.values.size(); ++i) {
    variance +=
        estimate.weights[i] * (sample.variances[i] + square(sample.values[i] - estimate.value));
  }
  estimate.variance = variance;
  return estimate;
}

// A trial chooses one laboratory, and draws its result anew. The estimates of the inputs alone take
// another branch, through which the GUM finds the pool's mean and variance. So Monte Carlo tests a
// Gaussian interval against the mixture.
LinearForm linear_pool_graph(const ReferenceParts& parts) {
  constexpr double kNever = 1e-13;
  const LoopSample& sample = parts.sample;
  const LoopEstimate estimate = linear_pool(sample);
  Model& model = parts.model;
  const Quantity choice =
      model.input(parts.name("pool: choice"), Distribution::rectangular(0.5, 0.5));
  // By name, so that the order of the table changes no trial.
  std::vector<std::size_t> order(sample.values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return parts.labs[i]; });
  std::optional<Quantity> mixture;
  double below = 0;
  for (const std::size_t i : order) {
    const Quantity draw = model.input(
        parts.name("pool: " + parts.labs[i]),
        Distribution::student(sample.values[i], std::sqrt(sample.variances[i]), sample.dof[i]));
    mixture = mixture ? if_else(choice < below, *mixture, draw) : draw;
    below += estimate.weights[i];
  }
  const Quantity moments =
      model.input(parts.name("pool"),
                  Distribution::normal(estimate.value, std::sqrt(estimate.variance.value_or(0))));
  const Quantity at_estimates = (choice > 0.5 - kNever) * (choice < 0.5 + kNever);
  LinearForm reference =
      parts.basis.add(if_else(at_estimates, moments, mixture.value()), estimate.value);
  reference.offset = parts.centre;
  return reference;
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::linear_pool>() {
  return {.name = "linear-pool",
          .label = "Linear pool",
          .description = "the mean of the mixture of the laboratories' distributions (linear pool)",
          .evaluation = PlainFunction{.estimate = linear_pool, .operations = 200},
          .graph = linear_pool_graph,
          .has_derivative = true,
          .estimates_tau = false,
          .allows_for_scatter = true,
          .needs = {.independent_results = true, .own_uncertainty = true}};
}

}  // namespace gumshoe::models
