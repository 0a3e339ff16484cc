#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gumshoe/distribution.hpp"

namespace gumshoe::engine {

/// The map from a normal score to a standardised value of one distribution, as a monotone cubic.
class NormalScoreMap {
 public:
  explicit NormalScoreMap(const Distribution& distribution);

  [[nodiscard]] double operator()(double score) const;
  void apply(std::span<const double> scores, double* values) const;

  /// Coefficients in the normalised Hermite polynomials from degree 1, for unit variance.
  [[nodiscard]] const std::vector<double>& hermite() const { return hermite_; }

 private:
  std::vector<double> values_;
  std::vector<double> slopes_;
  std::vector<double> hermite_;
};

/// The correlation of two quantities whose normal scores have correlation `rho` (Mehler's formula).
double correlation_from_scores(const std::vector<double>& hermite_a,
                               const std::vector<double>& hermite_b, double rho);

/// Its inverse; empty if no Gaussian copula gives `r`.
std::optional<double> score_correlation(const std::vector<double>& hermite_a,
                                        const std::vector<double>& hermite_b, double r);

}  // namespace gumshoe::engine
