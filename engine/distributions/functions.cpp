#include "engine/distributions/functions.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numbers>

namespace gumshoe::engine {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>>;
using StudentT = boost::math::students_t_distribution<double, Policy>;
using ChiSquared = boost::math::chi_squared_distribution<double, Policy>;
using Shape = Distribution::Shape;

// Beyond this, t and the normal distribution agree to a double's precision.
constexpr double kNormalDof = 1e17;

// The next two give the distance from the centre, in half-widths, that leaves `tail` outside.
double trapezoid_reach(double beta, double tail) {
  if (tail < (1 - beta) / (2 * (1 + beta))) return 1 - std::sqrt(2 * tail * (1 - beta * beta));
  return (0.5 - tail) * (1 + beta);
}

double curvilinear_reach(double slack, double tail) {
  if (slack < 1e-9) return 1 - 2 * tail;
  const double outer = 1 + slack;
  const auto excess = [&](double x) {
    const double from = std::max(x, 1 - slack);
    return (outer - from - (x > 0 ? x * std::log(outer / from) : 0)) / (4 * slack) - tail;
  };
  if (excess(0) <= 0) return 0;
  return excess(outer) >= 0 ? outer : bracketed_root(excess, 0, outer);
}

double standardised_gamma(double shape, bool from_zero, double score, double tail) {
  const double root = std::sqrt(shape);
  if (shape > 1e6) {  // Cornish–Fisher; the terms left out are below 10⁻⁷
    return score + (score * score - 1) / (3 * root) + score * (score * score - 7) / (36 * shape);
  }
  const double x = score < 0 ? boost::math::gamma_p_inv(shape, tail, Policy())
                             : boost::math::gamma_q_inv(shape, tail, Policy());
  return (from_zero ? x : x - shape) / root;
}

}  // namespace

double normal_quantile(double probability) {
  return quantile(boost::math::normal_distribution<double, Policy>(), probability);
}

double coverage_factor(double coverage, double dof) {
  if (dof > kNormalDof) return -normal_quantile((1 - coverage) / 2);
  return -quantile(StudentT(dof), (1 - coverage) / 2);
}

double student_two_sided_p(double statistic, double dof) {
  if (std::isinf(statistic)) return 0;
  if (dof > kNormalDof) return std::erfc(std::abs(statistic) / std::numbers::sqrt2);
  return 2 * cdf(StudentT(dof), -std::abs(statistic));
}

double chi_squared_quantile(double probability, double dof) {
  return quantile(ChiSquared(dof), probability);
}

double chi_squared_upper_p(double statistic, double dof) {
  return std::isinf(statistic) ? 0 : cdf(complement(ChiSquared(dof), statistic));
}

double standardised_origin(const Distribution& distribution) {
  const Shape shape = distribution.shape();
  const bool positive =
      shape == Shape::lognormal || shape == Shape::gamma || shape == Shape::exponential;
  return positive && distribution.u() > distribution.value() / 100 ? 0 : distribution.value();
}

double standardised_at_normal_score(const Distribution& distribution, double score) {
  const bool from_zero = standardised_origin(distribution) == 0;
  const double tail = std::erfc(std::abs(score) / std::numbers::sqrt2) / 2;
  const double limit = std::copysign(distribution.half_width() / distribution.u(), score);
  const double relative_u = distribution.u() / distribution.value();
  switch (distribution.shape()) {
    case Shape::normal: return score;
    case Shape::student: return std::copysign(quantile(StudentT(distribution.dof()), tail), score);
    case Shape::rectangular: return limit * (1 - 2 * tail);
    case Shape::triangular:
    case Shape::trapezoidal: return limit * trapezoid_reach(distribution.form(), tail);
    case Shape::arcsine: return limit * std::cos(std::numbers::pi * tail);
    case Shape::curvilinear_trapezoid: return limit * curvilinear_reach(distribution.form(), tail);
    case Shape::lognormal: {
      const double variance = std::log1p(relative_u * relative_u);
      const double exponent = std::sqrt(variance) * score - variance / 2;
      return (from_zero ? std::exp(exponent) : std::expm1(exponent)) / relative_u;
    }
    case Shape::gamma:
      return standardised_gamma(1 / (relative_u * relative_u), from_zero, score, tail);
    case Shape::exponential: return score < 0 ? -std::log1p(-tail) : -std::log(tail);
  }
  return score;
}

double bracketed_root(const std::function<double(double)>& function, double low, double high) {
  std::uintmax_t iterations = 300;
  const auto bracket = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(50), iterations);
  return (bracket.first + bracket.second) / 2;
}

}  // namespace gumshoe::engine
