#include "engine/distributions/copula.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/distributions/functions.hpp"

namespace gumshoe::engine {
namespace {

constexpr double kReach = 12;
constexpr double kStepsPerUnit = 128;
constexpr auto kKnots = static_cast<std::size_t>(2 * kReach * kStepsPerUnit) + 1;
constexpr std::size_t kHermiteTerms = 160;

double knot(std::size_t index) {
  return static_cast<double>(index) / kStepsPerUnit - kReach;
}

std::vector<double> hermite_coefficients(const std::vector<double>& values, double variance) {
  std::vector<double> roots(kHermiteTerms + 2);
  for (std::size_t k = 0; k < roots.size(); ++k) roots[k] = std::sqrt(static_cast<double>(k));
  std::vector<double> coefficients(kHermiteTerms);
  const double norm = kStepsPerUnit * std::sqrt(2 * std::numbers::pi * variance);
  for (std::size_t i = 0; i < kKnots; ++i) {
    const double z = knot(i);
    const double weight = values[i] * std::exp(-z * z / 2) / norm;
    double previous = 1;
    double current = z;
    for (std::size_t k = 1; k <= kHermiteTerms; ++k) {
      coefficients[k - 1] += weight * current;
      const double next = (z * current - roots[k] * previous) / roots[k + 1];
      previous = current;
      current = next;
    }
  }
  return coefficients;
}

}  // namespace

NormalScoreMap::NormalScoreMap(const Distribution& distribution)
    : values_(kKnots), slopes_(kKnots) {
  constexpr double kHuge = 1e300;
  for (std::size_t i = 0; i < kKnots; ++i) {
    values_[i] = std::clamp(standardised_at_normal_score(distribution, knot(i)), -kHuge, kHuge);
  }
  for (std::size_t i = 2; i + 2 < kKnots; ++i) {
    const double central =
        (8 * (values_[i + 1] - values_[i - 1]) - (values_[i + 2] - values_[i - 2])) / 12;
    // Fritsch and Carlson's bound keeps the cubic monotone, so limits are never passed.
    const double bound = 3 * std::min(values_[i + 1] - values_[i], values_[i] - values_[i - 1]);
    slopes_[i] = std::max(0.0, std::min(central, bound));
  }
  const bool student = distribution.shape() == Distribution::Shape::student;
  const double dof = distribution.dof();
  if (!student || dof > 2) hermite_ = hermite_coefficients(values_, student ? dof / (dof - 2) : 1);
}

double NormalScoreMap::operator()(double score) const {
  const double position = (std::clamp(score, -kReach, kReach - 1e-9) + kReach) * kStepsPerUnit;
  const auto i = static_cast<std::size_t>(position);
  const double t = position - static_cast<double>(i);
  const double rise = values_[i + 1] - values_[i];
  const double quadratic = 3 * rise - 2 * slopes_[i] - slopes_[i + 1];
  const double cubic = slopes_[i] + slopes_[i + 1] - 2 * rise;
  return values_[i] + t * (slopes_[i] + t * (quadratic + t * cubic));
}

void NormalScoreMap::apply(std::span<const double> scores, double* values) const {
  std::transform(scores.begin(), scores.end(), values, std::cref(*this));
}

double correlation_from_scores(const std::vector<double>& hermite_a,
                               const std::vector<double>& hermite_b, double rho) {
  double sum = 0;
  for (std::size_t k = std::min(hermite_a.size(), hermite_b.size()); k-- > 0;) {
    sum = (sum + hermite_a[k] * hermite_b[k]) * rho;
  }
  return sum;
}

std::optional<double> score_correlation(const std::vector<double>& hermite_a,
                                        const std::vector<double>& hermite_b, double r) {
  // Equal shapes reach r = ±1 exactly, but the truncated series falls short by up to this.
  constexpr double kSeriesError = 1e-4;
  const auto miss = [&](double rho) {
    return correlation_from_scores(hermite_a, hermite_b, rho) - r;
  };
  const double end = std::copysign(1.0, r);
  const double spare = miss(end) * end;
  if (spare < -kSeriesError) return std::nullopt;
  if (spare <= 0 || r == end) return end;
  return bracketed_root(miss, std::min(0.0, end), std::max(0.0, end));
}

}  // namespace gumshoe::engine
