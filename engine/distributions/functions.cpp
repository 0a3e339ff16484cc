#include "engine/distributions/functions.hpp"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numbers>

#include "engine/distributions/shape.hpp"

namespace gumshoe::engine {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>>;
using StudentT = boost::math::students_t_distribution<double, Policy>;
using ChiSquared = boost::math::chi_squared_distribution<double, Policy>;

// Beyond this, t and the normal distribution agree to a double's precision.
constexpr double kNormalDof = 1e17;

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

double student_quantile(double probability, double dof) {
  return quantile(StudentT(dof), probability);
}

double gamma_quantile(double shape, double tail, bool upper) {
  return upper ? boost::math::gamma_q_inv(shape, tail, Policy())
               : boost::math::gamma_p_inv(shape, tail, Policy());
}

double standardised_origin(const Distribution& distribution) {
  const bool positive = definition_of(distribution).sign == Sign::positive;
  return positive && distribution.u() > distribution.value() / 100 ? 0 : distribution.value();
}

double standardised_at_normal_score(const Distribution& distribution, double score) {
  const double tail = std::erfc(std::abs(score) / std::numbers::sqrt2) / 2;
  return definition_of(distribution).quantile(distribution, {score, tail});
}

double bracketed_root(const std::function<double(double)>& function, double low, double high) {
  std::uintmax_t iterations = 300;
  const auto bracket = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(50), iterations);
  return (bracket.first + bracket.second) / 2;
}

}  // namespace gumshoe::engine
