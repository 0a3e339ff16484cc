#include "engine/exact/cross_check.hpp"

#include <algorithm>
#include <cmath>

namespace gumshoe::engine {
namespace {

constexpr double kLogOfOdds = 21.4;  // ln(2/10⁻⁹)
constexpr double kStandardErrors = 7;
// The bins place a quantile to within this part of the interval's half-width.
constexpr double kBinError = 1e-3;

// The number of trials below a true quantile is binomial. Bernstein's inequality bounds it however
// few they are.
bool holds_quantile(const EmpiricalDistribution& trials, double probability, double quantile,
                    double slack) {
  const double rank = probability * trials.count();
  const double stray =
      1 + kLogOfOdds / 3 + std::sqrt(kLogOfOdds * (kLogOfOdds / 9 + 2 * rank * (1 - probability)));
  return (rank - stray < 0 || trials.at_rank(rank - stray) - slack <= quantile) &&
         (rank + stray > trials.count() || trials.at_rank(rank + stray) + slack >= quantile);
}

// A far trial inflates the sampled standard error, and the want of one shrinks it: so the larger of
// that and the true one counts.
bool holds_moment(const Estimate& sampled, double exact, double true_se, double slack) {
  if (!sampled.value || !sampled.se) return true;
  return std::abs(*sampled.value - exact) <=
         kStandardErrors * std::max(*sampled.se, true_se) + slack;
}

}  // namespace

std::string disagreement(const ExactDistribution& exact, const EmpiricalDistribution& trials,
                         const MonteCarloResult& mc, double coverage, double rounding) {
  const double tail = (1 - coverage) / 2;
  const double slack = exact.error + rounding + kBinError * (exact.high - exact.low) / 2;
  if (!holds_quantile(trials, tail, exact.centre + exact.low, slack) ||
      !holds_quantile(trials, 1 - tail, exact.centre + exact.high, slack))
    return "coverage interval";
  if (!holds_quantile(trials, 0.5, exact.centre + exact.median, slack)) return "median";
  if (!exact.u) return "";
  const double se_of_mean = *exact.u / std::sqrt(trials.count());
  if (!holds_moment(mc.mean, exact.centre, se_of_mean, slack)) return "mean";
  const double se_of_u = se_of_mean * std::sqrt(exact.excess_kurtosis + 2) / 2;
  return std::isfinite(se_of_u) && !holds_moment(mc.u, *exact.u, se_of_u, slack) ? "u" : "";
}

}  // namespace gumshoe::engine
