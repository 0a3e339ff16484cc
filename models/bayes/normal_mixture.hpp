#pragma once

#include <vector>

namespace gumshoe::models {

/// A weighted sum of Gaussian distributions, of an error whose mean is near zero.
class NormalMixture {
 public:
  /// The weights of all parts sum to 1.
  void add(double weight, double mean, double variance);

  /// About zero.
  [[nodiscard]] double standard_deviation() const;
  /// U with P(|x| ≤ U) = coverage.
  [[nodiscard]] double half_width(double coverage) const;

 private:
  struct Part {
    double weight;
    double mean;
    double per_deviation;
  };
  std::vector<Part> parts_;
  double squares_ = 0;
};

/// Sums that merge several Gaussian parts into one with the same mean and variance.
struct Moments {
  double weight = 0;
  double sum = 0;
  double squares = 0;

  void add(double share, double x) {
    weight += share;
    sum += share * x;
    squares += share * x * x;
  }
  [[nodiscard]] double mean() const { return sum / weight; }
  [[nodiscard]] double variance() const {
    const double found = squares / weight - mean() * mean();
    return found > 0 ? found : 0;
  }
};

}  // namespace gumshoe::models
