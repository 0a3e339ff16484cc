#include "engine/distributions/characteristic.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <numbers>

namespace gumshoe::engine {
namespace {

// Ten Gaussian nodes give sinc to a double's precision over twice this.
constexpr double kShortReach = 2;

double mean_sinc_nearby(double centre, double reach) {
  const auto at = [&](double x) { return sinc(centre + reach * x); };
  return boost::math::quadrature::gauss<double, 10>::integrate(at) / 2;
}

// Si(x) = π/2 + Im E₁(ix), by the continued fraction of E₁ (DLMF 6.5.5 and 6.9.1).
double sine_integral(double x) {
  if (x <= 2 * kShortReach) return x * mean_sinc_nearby(x / 2, x / 2);
  const std::complex<double> z(0, x);
  std::complex<double> rest = 0;
  for (int k = 8 + static_cast<int>(240 / x); k > 0; --k)
    rest = static_cast<double>(k * k) / (z + (2.0 * k + 1) - rest);
  return std::numbers::pi / 2 + (std::exp(-z) / (z + 1.0 - rest)).imag();
}

// eʸ − 1 − y
double exp_beyond_linear(double y) {
  if (std::abs(y) > 0.01) return std::expm1(y) - y;
  return y * y / 2 * (1 + y / 3 * (1 + y / 4 * (1 + y / 5 * (1 + y / 6 * (1 + y / 7)))));
}

// ln ∫ exp(−a(eʸ − 1 − y) − b·e⁻ʸ) dy, but for a constant. The exponent is concave and the
// integrand entire, so the trapezoidal rule, outward from the peak, converges geometrically.
double log_of_mixture(double a, double b) {
  const double peak = std::log1p(2 * b / a / (1 + std::sqrt(1 + 4 * b / a)));
  const auto exponent = [&](double y) {
    return -a * exp_beyond_linear(y) - (b > 0 ? b * std::exp(-y) : 0);
  };
  const double step = std::min(0.2, 0.5 / std::sqrt(a * std::exp(peak) + b * std::exp(-peak)));
  const double top = exponent(peak);
  double sum = 1;
  for (const double direction : {-step, step}) {
    double term = 1;
    for (int k = 1; term > 1e-18; ++k) sum += term = std::exp(exponent(peak + k * direction) - top);
  }
  return top + std::log(sum * step * std::sqrt(a));
}

}  // namespace

double mean_sinc(double centre, double reach) {
  if (reach <= kShortReach) return mean_sinc_nearby(centre, reach);
  return (sine_integral(centre + reach) - sine_integral(centre - reach)) / (2 * reach);
}

double bessel_j0(double x) {
  namespace policies = boost::math::policies;
  return boost::math::cyl_bessel_j(0, x, policies::make_policy(policies::promote_double<false>()));
}

// t is a Gaussian over √(χ²/ν), so φ is the mean of exp(−t²·ν/2χ²). Its closed form, with the
// Bessel function K of order ν/2, overflows for the large ν that budgets often have.
double student_log_characteristic(double dof, double t) {
  constexpr double kStirlingFrom = 200;
  const double a = dof / 2;
  const double log_norm =
      a < kStirlingFrom
          ? static_cast<double>(std::log(std::tgamma(static_cast<long double>(a))) + a -
                                (a - 0.5L) * std::log(static_cast<long double>(a)))
          : std::log(2 * std::numbers::pi) / 2 + (1 - 1 / (30 * a * a)) / (12 * a);
  return log_of_mixture(a, t * t / 2) - log_norm;
}

// The integral over normal scores z runs along z + i·lift, where the oscillation turns into decay.
// The integrand is bounded within `lift` of that line, so the trapezoidal rule errs by e⁻³⁶.
Characteristic lognormal_characteristic(double relative_u, double t) {
  constexpr double kLastScore = 9;
  const double sigma = std::sqrt(std::log1p(relative_u * relative_u));
  const double lift = std::min(1.0, 1 / sigma);
  const double step = lift / 6;
  const double angle = sigma * lift;
  const int last = static_cast<int>(kLastScore / step);
  Characteristic sum = 0;
  for (int k = -last; k <= last; ++k) {
    const std::complex<double> z(k * step, lift);
    const double grown = std::expm1(sigma * z.real() - sigma * sigma / 2);
    const std::complex<double> deviation(
        grown * std::cos(angle) - 2 * std::pow(std::sin(angle / 2), 2),
        (1 + grown) * std::sin(angle));
    sum += std::exp(Characteristic(0, t / relative_u) * deviation - z * z / 2.0);
  }
  return sum * step / std::sqrt(2 * std::numbers::pi);
}

// On a line lifted by θ/σ, |φ| ≤ exp(θ²/2σ²)·E exp(−sX) with s = t·sin θ, and
// exp(−sX) ≤ (p/esX)ᵖ for any power p.
double lognormal_envelope(double relative_u, double t) {
  const double variance = std::log1p(relative_u * relative_u);
  double least = 1;
  for (const double power : {1.0, 3.0, 6.0, 12.0, 24.0}) {
    const double angle = std::min(std::numbers::pi / 2, std::sqrt(variance * power));
    const double onset =
        relative_u * power / std::sin(angle) *
        std::exp((power + 1) * variance / 2 + angle * angle / (2 * variance * power) - 1);
    least = std::min(least, power_law(t, onset, power));
  }
  return least;
}

}  // namespace gumshoe::engine
