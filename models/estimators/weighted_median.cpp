#include <memory>
#include <numbers>

#include "models/estimators/statistics.hpp"

namespace gumshoe::models {
namespace {

// Of pairs of a value and its weight, which it sorts.
double middle_by_weight(std::vector<std::pair<double, double>>& results) {
  std::ranges::sort(results);
  double half = 0;
  for (const auto& [value, weight] : results) half += weight / 2;
  const double tie = 1e-9 * half;
  double below = 0;
  for (std::size_t k = 0; k + 1 < results.size(); ++k) {
    below += results[k].second;
    if (below > half + tie) return results[k].first;
    if (below >= half - tie) return (results[k].first + results[k + 1].first) / 2;
  }
  return results.back().first;
}

// For many independent Gaussian results with weights w = 1/u², and S = Σw/u: the variance is
// (π/2)·Σw²/S², and the covariance with a result w·u/S. No reported u comes from them.
LoopEstimate weighted_median(const LoopSample& sample) {
  const std::size_t count = sample.values.size();
  std::vector<std::pair<double, double>> results(count);
  for (std::size_t i = 0; i < count; ++i) results[i] = {sample.values[i], 1 / sample.variances[i]};
  LoopEstimate estimate{middle_by_weight(results), std::vector<double>(count)};
  std::vector<double> distances(count);
  double sum = 0;
  double total = 0;
  double squares = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double per_u = 1 / std::sqrt(sample.variances[i]);
    sum += estimate.weights[i] = per_u / sample.variances[i];
    squares += 1 / square(sample.variances[i]);
    distances[i] = std::abs(sample.values[i] - estimate.value);
    total += 1 / sample.variances[i];
  }
  for (double& weight : estimate.weights) weight /= sum;
  estimate.variance = std::numbers::pi / 2 * (squares / sum / sum);
  // As the median's, with (Σw)²/Σw² for the number of results.
  constexpr double kMadToUncertainty = 1.858;
  const auto n = static_cast<double>(count);
  estimate.scatter_variance = square(kMadToUncertainty * median_of(std::move(distances))) *
                              (squares / total / total) * n / std::max(n - 1, 1.0);
  return estimate;
}

// With the weights frozen.
class WeightedMedianStep : public Step {
 public:
  explicit WeightedMedianStep(std::vector<double> variances) : variances_(std::move(variances)) {}

  [[nodiscard]] std::size_t result_count() const override { return 1; }
  void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                std::size_t trials) const override {
    std::vector<std::pair<double, double>> drawn(variances_.size());
    for (std::size_t t = 0; t < trials; ++t) {
      for (std::size_t i = 0; i < drawn.size(); ++i)
        drawn[i] = {arguments[i][t], 1 / variances_[i]};
      results[0][t] = middle_by_weight(drawn);
    }
  }

 private:
  std::vector<double> variances_;
};

LinearForm weighted_median_graph(const ReferenceParts& parts) {
  const std::vector<double>& variances = parts.sample.variances;
  const auto precisest = std::ranges::min_element(variances);
  double others = -1;
  for (const double variance : variances) others += *precisest / variance;
  const double value = weighted_median(parts.sample).value;
  Basis& basis = parts.basis;
  // A result with over half the weight is the median in every trial, and has its own distribution.
  LinearForm reference =
      others < 1 - 1e-8
          ? basis.add(parts.included[precisest - variances.begin()], value)
          : basis.add(parts.model.apply(std::make_shared<const WeightedMedianStep>(variances),
                                        parts.included)[0],
                      value, basis.quantity(parts.weighted_sum));
  reference.offset = parts.centre;
  return reference;
}

}  // namespace

template <>
EstimatorDefinition define_estimator<Reference::weighted_median>() {
  return {.name = "weighted-median",
          .label = "Weighted median",
          .description = "the median with weights 1/u², and uncertainties from Monte Carlo",
          .evaluation = PlainFunction{.estimate = weighted_median, .operations = 400},
          .graph = weighted_median_graph,
          .has_derivative = false,
          .estimates_tau = false};
}

}  // namespace gumshoe::models
