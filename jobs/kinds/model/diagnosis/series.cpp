#include "jobs/kinds/model/diagnosis/series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "engine/distributions/functions.hpp"
#include "gumshoe/distribution.hpp"

namespace gumshoe::jobs {
namespace {

// In units of s/√n, so that no square leaves the range of a double.
std::vector<double> deviations_of(std::span<const double> readings) {
  const Distribution mean = Distribution::type_a(readings);
  std::vector<double> deviations;
  for (const double reading : readings) deviations.push_back((reading - mean.value()) / mean.u());
  return deviations;
}

// A coarse display repeats one value, and two others side by side are then no sign of anything.
bool mostly_one_value(std::span<const double> readings) {
  std::vector<double> sorted(readings.begin(), readings.end());
  std::ranges::sort(sorted);
  return std::ssize(sorted) - std::ranges::count(sorted, sorted[sorted.size() / 2]) < 5;
}

}  // namespace

std::optional<SerialCorrelation> serial_correlation(std::span<const double> readings) {
  constexpr std::size_t kLongestLag = 2000;
  if (readings.size() < 8 || mostly_one_value(readings)) return std::nullopt;
  const std::vector<double> x = deviations_of(readings);
  const auto n = static_cast<double>(x.size());
  const auto autocorrelation = [&](std::size_t lag) {
    return std::inner_product(x.begin() + static_cast<std::ptrdiff_t>(lag), x.end(), x.begin(),
                              0.0) /
           (n * (n - 1));
  };
  const double r = autocorrelation(1);
  // 1 − δ²/2s² has the variance (n − 2)/(n² − 1), and is taken as a correlation coefficient of that
  // variance, which Student's t tests.
  const double c = r + (x.front() * x.front() + x.back() * x.back()) / (2 * n * (n - 1));
  if (!(std::abs(r) >= 0.2 && std::abs(c) < 1)) return std::nullopt;
  const double dof = (n * n - 1) / (n - 2) - 1;
  const double p = engine::student_two_sided_p(c * std::sqrt(dof / (1 - c * c)), dof);
  if (p >= 0.002) return std::nullopt;
  // The sum stops at the first autocorrelation that is not positive, after which noise prevails.
  double sum = 1;
  for (std::size_t lag = 1; lag < std::min(x.size(), kLongestLag); ++lag) {
    const double term = autocorrelation(lag);
    if (term <= 0) break;
    sum += 2 * term;
  }
  return {{r, p, std::sqrt(r > 0 ? sum : (1 + r) / (1 - r))}};
}

std::optional<OutlyingReading> outlying_reading(std::span<const double> readings,
                                                double resolution) {
  if (readings.size() < 3) return std::nullopt;
  const double mean = Distribution::type_a(readings).value();
  std::vector<double> others(readings.begin(), readings.end());
  const auto furthest =
      std::ranges::max_element(others, {}, [&](double x) { return std::abs(x - mean); });
  const auto index = static_cast<std::size_t>(furthest - others.begin());
  others.erase(furthest);
  const Distribution rest = Distribution::type_a(others);
  const auto n = static_cast<double>(readings.size());
  const double s = std::max(rest.u() * std::sqrt(n - 1), resolution);
  const double deviations = std::abs(readings[index] - rest.value()) / s;
  if (!(deviations > 0)) return std::nullopt;
  const double p = n * engine::student_two_sided_p(deviations * std::sqrt((n - 1) / n), n - 2);
  if (p >= 0.001) return std::nullopt;
  return {{index, deviations, p, rest.value(), rest.u()}};
}

}  // namespace gumshoe::jobs
