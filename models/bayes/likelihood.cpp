#include "models/bayes/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/common.hpp"

namespace gumshoe::models {
namespace {

// exp(y²)·erfc(y), for y ≥ 0.
double scaled_erfc(double y) {
  if (y < 12) return std::exp(y * y) * std::erfc(y);
  const double q = 1 / (2 * y * y);
  return std::numbers::inv_sqrtpi / y * (1 - q * (1 - 3 * q * (1 - 5 * q * (1 - 7 * q))));
}

}  // namespace

Likelihood::Likelihood(Effects effects, double u, double dof, double prior_median,
                       const Nodes& nodes)
    : effects_(effects) {
  constexpr double kAsIfKnown = 1e6;
  constexpr double kDeepest = 600;
  constexpr int kMostNodesUp = 150;
  if (dof >= kAsIfKnown) {
    sigmas_ = {u};
    weights_ = {1};
    return;
  }
  // Of x = log(σ/u), and zero at σ = u.
  const auto log_weight = [&](double x) {
    const double ratio = square(u / prior_median);
    return -dof * (x + std::expm1(-2 * x) / 2) + x -
           std::log((1 + ratio * std::exp(2 * x)) / (1 + ratio));
  };
  const double step = nodes.step / std::sqrt(2 * dof + 4);
  const double gain = std::min(nodes.gain, square(nodes.reach / u) / 2);
  int node = 0;
  while (log_weight((node - 1) * step) > -nodes.depth) --node;
  for (; node < kMostNodesUp; ++node) {
    const double x = node * step;
    const double sigma = u * std::exp(x);
    // The variance of a degree of equivalence reaches further, by a factor σ.
    const double lift = std::max(x, 0.0) + (sigma < 2 * nodes.reach ? gain : 0);
    if (node > 0 && log_weight(x) < -std::min(nodes.depth + lift, kDeepest)) break;
    sigmas_.push_back(sigma);
    weights_.push_back(std::exp(log_weight(x)));
  }
}

void Likelihood::set_tau(double tau) {
  per_laplace_scale_ = std::numbers::sqrt2 / tau;
  per_deviation_.resize(sigmas_.size());
  const double added = effects_ == Effects::gaussian ? tau * tau : 0;
  for (std::size_t k = 0; k < sigmas_.size(); ++k)
    per_deviation_[k] = 1 / std::sqrt(square(sigmas_[k]) + added);
  log_factor_ = std::log(per_deviation_[0]);
}

// A Laplace effect of scale b plus a Gaussian error has, with a = σ/b and t = r/σ, the density
// exp(a²/2)·[exp(−at)·erfc((a − t)/√2) + exp(at)·erfc((a + t)/√2)]/4b.
Likelihood::Density Likelihood::density(std::size_t node, double residual) const {
  const double t = std::abs(residual) * per_deviation_[node];
  if (effects_ == Effects::gaussian) return {-t * t / 2, per_deviation_[node]};
  const double a = sigmas_[node] * per_laplace_scale_;
  const double near = (a - t) / std::numbers::sqrt2;
  if (near < -6) return {a * (a / 2 - t), 2 * per_laplace_scale_};
  const double far = scaled_erfc((a + t) / std::numbers::sqrt2);
  if (near >= 0) return {-t * t / 2, per_laplace_scale_ * (scaled_erfc(near) + far)};
  return {a * (a / 2 - t), per_laplace_scale_ * (std::erfc(near) + std::exp(-near * near) * far)};
}

double Likelihood::log_at(double residual, std::span<double> shares) const {
  const std::size_t last = sigmas_.size() - 1;
  // The exponent rises with σ.
  const Density widest = density(last, residual);
  if (last == 0) {
    if (!shares.empty()) shares[0] = 1;
    return widest.exponent +
           (effects_ == Effects::gaussian ? log_factor_ : std::log(widest.factor));
  }
  double sum = 0;
  for (std::size_t k = 0; k <= last; ++k) {
    const Density one = k == last ? widest : density(k, residual);
    const double term = weights_[k] * one.factor * std::exp(one.exponent - widest.exponent);
    sum += term;
    if (!shares.empty()) shares[k] = term;
  }
  for (double& share : shares) share /= sum;
  return widest.exponent + std::log(sum);
}

}  // namespace gumshoe::models
