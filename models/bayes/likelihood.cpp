#include "models/bayes/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/common.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/bayes/likelihood.cpp"
#include <hwy/foreach_target.h>

#include "models/procedure/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::models::HWY_NAMESPACE {
namespace {

// exp(y²)·erfc(y), for y ≥ 0. Over s = 4/(4 + y) it is smooth, and this Chebyshev fit in 2s − 1 is
// good to 10⁻¹².
HWY_INLINE V scaled_erfc(V y) {
  constexpr std::array kFalling = {
      1.7281552628360627e-08,  -1.110184213183098e-07,  -3.525453377872865e-07,
      1.0070395606036901e-06,  4.711397230945672e-06,   -7.505131739372353e-07,
      -4.4200848879498206e-05, -0.00011385315743435632, 7.023887827246382e-05,
      0.0015280443763712485,   0.006592513500894043,    0.019095372887580443,
      0.04350273429366108,     0.08271289753335993,     0.13521345782892424,
      0.19330217554526102,     0.2441371822702167,      0.2739989152502526};
  const V s = all(4) / (all(4) + y);
  const V x = s + s - all(1);
  const V x2 = x * x;
  V odd = all(kFalling[0]);
  V even = all(kFalling[1]);
#pragma GCC unroll 8
  for (std::size_t k = 2; k < kFalling.size(); k += 2) {
    odd = hn::MulAdd(odd, x2, all(kFalling[k]));
    even = hn::MulAdd(even, x2, all(kFalling[k + 1]));
  }
  return s * hn::MulAdd(odd, x, even);
}

// Each density is given over exp(`top`), so that it stays finite for a result that lies far out.
struct GaussianEffects {
  [[nodiscard]] static HWY_INLINE V exponent(const Likelihood::Node& node, V distance) {
    const V t = distance * all(node.per_deviation);
    return t * t * all(-0.5);
  }

  [[nodiscard]] static HWY_INLINE V density(const Likelihood::Node& node, V distance, V top) {
    return all(node.per_deviation) * exp_of(exponent(node, distance) - top);
  }
};

// A Laplace effect of scale b plus a Gaussian error has, with a = σ/b and t = r/σ, the density
// exp(a²/2)·[exp(−at)·erfc((a − t)/√2) + exp(at)·erfc((a + t)/√2)]/4b.
struct LaplaceEffects {
  double per_scale;

  [[nodiscard]] HWY_INLINE V exponent(const Likelihood::Node& node, V distance) const {
    const V t = distance * all(node.per_deviation);
    const V a = all(node.sigma * per_scale);
    return hn::IfThenElse(a < t, a * (a * all(0.5) - t), t * t * all(-0.5));
  }

  [[nodiscard]] HWY_INLINE V density(const Likelihood::Node& node, V distance, V top) const {
    const V t = distance * all(node.per_deviation);
    const V a = all(node.sigma * per_scale);
    const V root_half = all(std::numbers::sqrt2 / 2);
    const V near = scaled_erfc(hn::Abs(a - t) * root_half);
    const V far = scaled_erfc((a + t) * root_half);
    const V gaussian = exp_of(t * t * all(-0.5) - top);
    const V tail = all(2) * exp_of(exponent(node, distance) - top);
    return all(per_scale) *
           hn::IfThenElse(a < t, tail + gaussian * (far - near), gaussian * (far + near));
  }
};

template <class Kind>
HWY_INLINE Likelihood::Batch mix_nodes(const Kind& effects, std::span<const Likelihood::Node> nodes,
                                       const Likelihood::Batch& residuals,
                                       std::span<Likelihood::Batch> shares) {
  Likelihood::Batch logs{};
  for (std::size_t first = 0; first < Likelihood::kBatch; first += kLanes) {
    const V distance = hn::Abs(load(&residuals[first]));
    const V top = effects.exponent(nodes.back(), distance);  // which rises with σ
    V sum = all(0);
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const V term = all(nodes[k].weight) * effects.density(nodes[k], distance, top);
      sum = sum + term;
      if (!shares.empty()) store(term, &shares[k][first]);
    }
    for (Likelihood::Batch& share : shares) store(load(&share[first]) / sum, &share[first]);
    store(top + log_of(sum), &logs[first]);
  }
  return logs;
}

}  // namespace

Likelihood::Batch log_likelihoods(Effects effects, double per_laplace_scale,
                                  std::span<const Likelihood::Node> nodes,
                                  const Likelihood::Batch& residuals,
                                  std::span<Likelihood::Batch> shares) {
  if (effects == Effects::gaussian) return mix_nodes(GaussianEffects{}, nodes, residuals, shares);
  return mix_nodes(LaplaceEffects{per_laplace_scale}, nodes, residuals, shares);
}

}  // namespace gumshoe::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::models {

Likelihood::Likelihood(Effects effects, double u, double dof, double prior_median,
                       const Spacing& spacing)
    : effects_(effects) {
  constexpr double kAsIfKnown = 1e6;
  constexpr double kDeepest = 600;
  constexpr int kMostNodesUp = 150;
  if (dof >= kAsIfKnown) {
    nodes_ = {{u, 1}};
    return;
  }
  // Of x = log(σ/u), and zero at σ = u.
  const auto log_weight = [&](double x) {
    const double ratio = square(u / prior_median);
    return -dof * (x + std::expm1(-2 * x) / 2) + x -
           std::log((1 + ratio * std::exp(2 * x)) / (1 + ratio));
  };
  const double step = spacing.step / std::sqrt(2 * dof + 4);
  const double gain = std::min(spacing.gain, square(spacing.reach / u) / 2);
  int node = 0;
  while (log_weight((node - 1) * step) > -spacing.depth) --node;
  for (; node < kMostNodesUp; ++node) {
    const double x = node * step;
    const double sigma = u * std::exp(x);
    // The variance of a degree of equivalence reaches further, by a factor σ.
    const double lift = std::max(x, 0.0) + (sigma < 2 * spacing.reach ? gain : 0);
    if (node > 0 && log_weight(x) < -std::min(spacing.depth + lift, kDeepest)) break;
    nodes_.push_back({sigma, std::exp(log_weight(x))});
  }
}

void Likelihood::set_tau(double tau) {
  per_laplace_scale_ = std::numbers::sqrt2 / tau;
  const double added = effects_ == Effects::gaussian ? tau * tau : 0;
  for (Node& node : nodes_) node.per_deviation = 1 / std::sqrt(square(node.sigma) + added);
}

Likelihood::Batch Likelihood::log_at(const Batch& residuals, std::span<Batch> shares) const {
  return GUMSHOE_DISPATCH(log_likelihoods)(effects_, per_laplace_scale_, nodes_, residuals, shares);
}

}  // namespace gumshoe::models
#endif
