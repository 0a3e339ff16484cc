#include "models/bayes/normal_mixture.hpp"

#include <cmath>
#include <numbers>

namespace gumshoe::models {

void NormalMixture::add(double weight, double mean, double variance) {
  constexpr double kNegligibleWeight = 1e-8;
  squares_ += weight * (mean * mean + variance);
  if (weight > kNegligibleWeight) parts_.push_back({weight, mean, 1 / std::sqrt(2 * variance)});
}

double NormalMixture::standard_deviation() const {
  return std::sqrt(squares_);
}

// Newton's method, kept between the widths that are known to be too small and too large.
double NormalMixture::half_width(double coverage) const {
  constexpr int kMostIterations = 100;
  constexpr double kLastStep = 1e-5;  // the error after it is about its square
  double low = 0;
  double high = standard_deviation() / std::sqrt(1 - coverage);  // Chebyshev's bound
  double width = std::fmin(1.96 * standard_deviation(), high / 2);
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    double outside = 0;
    double density = 0;
    for (const auto& [weight, mean, per_deviation] : parts_) {
      const double sides = mean == 0 ? 2 : 1;
      for (const double edge : {width - mean, width + mean}) {
        const double z = edge * per_deviation;
        if (z < 6) {
          outside += sides * weight * std::erfc(z) / 2;
          density += sides * weight * per_deviation * std::exp(-z * z) * std::numbers::inv_sqrtpi;
        }
        if (mean == 0) break;
      }
    }
    (outside > 1 - coverage ? low : high) = width;
    const double step = (outside - (1 - coverage)) / density;
    if (std::abs(step) < kLastStep * width) return width + step;
    width = width + step > low && width + step < high ? width + step : (low + high) / 2;
  }
  return width;
}

}  // namespace gumshoe::models
