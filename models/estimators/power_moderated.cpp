#include "models/estimators/statistics.hpp"

namespace gumshoe::models {
namespace {

struct Moderation {
  double s2;              // Mandel–Paule's τ²
  double characteristic;  // S²
  double alpha;
};

// As in mandel_paule.cpp, Newton's method on 1/χ² rises to the root without passing it.
Moderation moderation_of(const LoopSample& sample) {
  constexpr int kMostIterations = 200;
  const auto count = static_cast<double>(sample.values.size());
  double s2 = 0;
  double precision = 0;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    double weighted = precision = 0;
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      precision += 1 / (sample.variances[i] + s2);
      weighted += sample.values[i] / (sample.variances[i] + s2);
    }
    double chi2 = 0;
    double chi2_fall = 0;
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      const double residual = sample.values[i] - weighted / precision;
      chi2 += square(residual) / (sample.variances[i] + s2);
      chi2_fall += square(residual / (sample.variances[i] + s2));
    }
    if (count < 2 || chi2 <= (count - 1) * (1 + 1e-13)) break;
    s2 += (chi2 - (count - 1)) / chi2_fall * (chi2 / (count - 1));
  }
  return {s2, std::max(sample_variance(sample.values), count / precision), 2 - 3 / count};
}

LoopEstimate power_moderated_mean(const LoopSample& sample) {
  const auto [s2, characteristic, alpha] = moderation_of(sample);
  std::vector<double> weights = sample.variances;
  for (double& weight : weights) weight = std::pow((weight + s2) / characteristic, -alpha / 2);
  const double variance = characteristic / std::accumulate(weights.begin(), weights.end(), 0.0);
  LoopEstimate estimate = weighted_estimate(sample, std::move(weights));
  estimate.variance = variance;
  return estimate;
}

// What the method's variance has beyond the propagated one is a further error of the reference.
// That gives u²(d) = (1 − 2w)·u² + u²(reference).
LinearForm power_moderated_graph(const ReferenceParts& parts) {
  const auto [s2, characteristic, alpha] = moderation_of(parts.sample);
  parts.result.parameters = {
      {"s", std::sqrt(s2)}, {"S", std::sqrt(characteristic)}, {"alpha", alpha}};
  const LoopEstimate estimate = power_moderated_mean(parts.sample);
  const double variance = estimate.variance.value_or(0);
  double excess = variance;
  for (std::size_t i = 0; i < estimate.weights.size(); ++i)
    excess -= square(estimate.weights[i]) * parts.sample.variances[i];
  ReferenceParts widened = parts;
  if (excess > 1e-12 * variance) {
    const Distribution error = Distribution::normal(0, std::sqrt(excess));
    widened.weighted_sum.add(
        1, parts.basis.add(parts.model.input(parts.name("moderation"), error), 0));
  } else if (excess < -1e-12 * variance) {
    // A few results with very unequal uncertainties. No error can be added that has this variance.
    parts.result.replaced = {std::sqrt(variance), 2 * std::sqrt(variance)};
  }
  return weighted_sum_graph(widened);
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::power_moderated>() {
  return {.name = "power-moderated",
          .label = "Power-moderated mean",
          .description = "the power-moderated mean",
          .evaluation = PlainFunction{.estimate = power_moderated_mean, .operations = 500},
          .graph = power_moderated_graph,
          .has_derivative = true,
          .estimates_tau = false,
          .allows_for_scatter = true,
          .needs = {.independent_results = true}};
}

}  // namespace gumshoe::models
