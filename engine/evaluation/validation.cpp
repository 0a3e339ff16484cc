#include "engine/evaluation/validation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "engine/distributions/functions.hpp"

namespace gumshoe::engine {
namespace {

// Standard errors that a verdict must be clear by. An adaptive run looks many times, and a false
// "not validated" is the likelier mistake, since either end can cause it.
constexpr double kClearToPass = 2;
constexpr double kClearToFail = 3;
constexpr double kFinestFraction = 5;  // δ/5, JCGM 101, 8.2
constexpr double kWidestFactor = 3;

double shortfall(double error, double allowed) {
  return error <= 0 ? 0 : std::pow(error / allowed, 2);
}

// The u of a Gaussian with this interval.
double width_of_bulk(const MonteCarloResult& mc, double coverage) {
  return (*mc.interval.high.value - *mc.interval.low.value) / 2 /
         coverage_factor(coverage, kInfiniteDof);
}

// Empty if the error of the exact ends could turn the verdict, unless that error is so small that
// either verdict would do.
std::optional<Validation> exact_validation(const GumResult& gum, const ExactDistribution& exact,
                                           double tolerance) {
  if (!gum.interval) return std::nullopt;
  const double expanded = gum.k.value_or(0) * gum.u.value_or(0);
  const double d_low = std::abs(exact.low + expanded);
  const double d_high = std::abs(exact.high - expanded);
  const double excess = std::max(d_low, d_high) - tolerance;
  if (exact.error > std::max(std::abs(excess), tolerance / 100)) return std::nullopt;
  return Validation{tolerance, d_low, d_high,
                    excess <= 0 ? Verdict::validated : Verdict::not_validated,
                    Validation::Basis::exact};
}

}  // namespace

double numerical_tolerance(double u, int digits) {
  if (!(u > 0) || !std::isfinite(u)) return 0;
  const std::string rounded = fmt::format("{:.{}e}", u, digits - 1);
  const int exponent = std::stoi(rounded.substr(rounded.find('e') + 1));
  return std::strtod(fmt::format("5e{}", exponent - digits).c_str(), nullptr);
}

bool rounding_shows(double rounding, double u, int digits) {
  return u > 0 && 4 * rounding > numerical_tolerance(u, digits);
}

Judgement judge(const GumResult& gum, const MonteCarloResult& mc,
                const std::optional<ExactDistribution>& exact, double coverage, int digits) {
  Judgement result;
  if (!mc.interval.low.value) return result;
  Validation& validation = result.validation;
  const double bulk = width_of_bulk(mc, coverage);
  const double sampled = numerical_tolerance(mc.u.value.value_or(bulk), digits);
  const double tolerance = gum.u.value_or(0) > 0 ? numerical_tolerance(*gum.u, digits) : sampled;
  validation.tolerance = tolerance;
  const double se_low = mc.interval.low.se.value_or(0);
  const double se_high = mc.interval.high.se.value_or(0);

  if (const auto decided = exact ? exact_validation(gum, *exact, tolerance) : std::nullopt) {
    validation = *decided;
  } else if (gum.interval) {
    const double d_low = std::abs(gum.interval->low - *mc.interval.low.value);
    const double d_high = std::abs(gum.interval->high - *mc.interval.high.value);
    validation.d_low = d_low;
    validation.d_high = d_high;
    double to_pass = 0;
    double to_fail = HUGE_VAL;
    for (const auto& [d, se] : {std::pair(d_low, se_low), std::pair(d_high, se_high)}) {
      const bool inside = d <= tolerance;
      to_pass = std::max(to_pass, inside ? shortfall(kClearToPass * se, tolerance - d) : HUGE_VAL);
      if (!inside) to_fail = std::min(to_fail, shortfall(kClearToFail * se, d - tolerance));
    }
    validation.verdict = to_pass <= 1   ? Verdict::validated
                         : to_fail <= 1 ? Verdict::not_validated
                                        : Verdict::undecided;
    const double finest = shortfall(2 * std::max(se_low, se_high), tolerance / kFinestFraction);
    result.shortfall = std::min({to_pass, to_fail, finest});
  }
  // Stability is measured by the Monte Carlo u (JCGM 101, 7.9.4), unless the GUM's may stand.
  double of_ends = validation.verdict == Verdict::not_validated ? sampled : tolerance;
  // With ν near 1, digits of u are absurdly fine beside the interval, and would take 10⁹ trials.
  if (gum.k > kWidestFactor * coverage_factor(coverage, kInfiniteDof)) {
    of_ends = std::max(of_ends, numerical_tolerance(bulk, digits));
    result.shortfall = 0;
  }
  double of_moments = std::max(of_ends, sampled);
  // A u that a few far trials make is not one to quote: it need only show that they are there.
  if (validation.verdict != Verdict::not_validated && mc.u.value > 2 * bulk) {
    of_moments = std::max(of_moments, 4 * std::pow(10.0, -digits) * *mc.u.value);
  }
  for (const auto& [se, allowed] :
       {std::pair(std::max(se_low, se_high), of_ends),
        std::pair(std::max(mc.mean.se.value_or(0), mc.u.se.value_or(0)), of_moments)}) {
    if (allowed > 0) result.shortfall = std::max(result.shortfall, shortfall(2 * se, allowed));
  }
  return result;
}

double event_shortfall(const Estimate& probability, int digits) {
  return shortfall(2 * probability.se.value_or(0), 0.5 * std::pow(10.0, -digits - 1));
}

}  // namespace gumshoe::engine
