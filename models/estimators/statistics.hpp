#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "models/estimators/estimator.hpp"

// Plain statistics, for the estimators that take one trial at a time.
namespace gumshoe::models {

inline constexpr double kMadToStandardDeviation = 1.4826;

inline double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// With n − 1 in the denominator; zero for one value.
inline double sample_variance(const std::vector<double>& values) {
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += square(value - mean);
  return squares / std::max(static_cast<double>(values.size()) - 1, 1.0);
}

/// The middle value, or the mean of the middle two.
inline double median_of(std::vector<double> values) {
  const auto upper = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), upper, values.end());
  return values.size() % 2 == 1 ? *upper : (*std::max_element(values.begin(), upper) + *upper) / 2;
}

/// 1.4826·median|x − median x|, which estimates a Gaussian standard deviation.
inline double scaled_mad(std::vector<double> values) {
  const double median = median_of(values);
  for (double& value : values) value = std::abs(value - median);
  return kMadToStandardDeviation * median_of(std::move(values));
}

inline std::vector<double> standard_uncertainties(const LoopSample& sample) {
  std::vector<double> u = sample.variances;
  for (double& each : u) each = std::sqrt(each);
  return u;
}

/// y = Σwᵢxᵢ, once the weights are scaled to sum to 1. Its variance by scatter is
/// Σwᵢ(xᵢ − y)²/(n − 1): s²/n for equal weights, and u²·R_B² for those of least squares.
inline LoopEstimate weighted_estimate(const LoopSample& sample, std::vector<double> weights) {
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  const double value =
      std::inner_product(weights.begin(), weights.end(), sample.values.begin(), 0.0);
  double squares = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    squares += weights[i] * square(sample.values[i] - value);
  const double dof = std::max(static_cast<double>(weights.size()) - 1, 1.0);
  return {value, std::move(weights), squares / dof};
}

}  // namespace gumshoe::models
