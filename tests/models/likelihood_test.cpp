#include "models/bayes/likelihood.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace gumshoe::models {
namespace {

// The closed form, in extended precision, whose range holds its factors.
double log_laplace_plus_gaussian(long double residual, long double tau) {
  const long double root_two = std::numbers::sqrt2_v<long double>;
  const long double a = root_two / tau;
  const long double sum = std::exp(-a * residual) * std::erfc((a - residual) / root_two) +
                          std::exp(a * residual) * std::erfc((a + residual) / root_two);
  return static_cast<double>(a * a / 2 + std::log(a * sum));
}

TEST(Likelihood, LaplaceEffectsHaveTheirClosedFormFromTheCentreToFarOut) {
  Likelihood likelihood(Effects::laplace, 1, HUGE_VAL, 1, {});
  const Likelihood::Batch residuals = {0, 0.01, -0.7, 1.5, -4, 9, 25, -60};
  for (double tau = 0.02; tau < 1e4; tau *= 1.7) {
    likelihood.set_tau(tau);
    const Likelihood::Batch logs = likelihood.log_at(residuals);
    for (std::size_t k = 0; k < logs.size(); ++k)
      EXPECT_NEAR(logs[k], log_laplace_plus_gaussian(residuals[k], tau), 1e-11) << tau << ' ' << k;
  }
}

}  // namespace
}  // namespace gumshoe::models
