#pragma once

#include <span>
#include <vector>

namespace gumshoe::models {

/// The distribution of the laboratories' effects, whose standard deviation is τ.
enum class Effects { gaussian, laplace };

/// The likelihood of one result given μ and τ, with its true σ integrated out.
class Likelihood {
 public:
  /// How σ's nodes are laid, at equal steps of log σ.
  struct Nodes {
    double step;   ///< in standard deviations of log σ
    double depth;  ///< they go on until the logarithm of their weight has fallen by this much
    double reach;  ///< the range of the results, to which one far result can raise its σ
    double gain;   ///< the most that the log-likelihood can gain by that
  };

  /// σ = u if `dof` is infinite. Otherwise νu²/σ² is χ²(ν), and σ has a half-Cauchy prior.
  Likelihood(Effects effects, double u, double dof, double prior_median, const Nodes& nodes);

  /// Must come before log_at().
  void set_tau(double tau);
  /// But for a constant. `shares` gets the posterior of σ over sigmas(), unless it is empty.
  [[nodiscard]] double log_at(double residual, std::span<double> shares = {}) const;

  [[nodiscard]] const std::vector<double>& sigmas() const { return sigmas_; }

 private:
  // factor·exp(exponent), which stays finite for a result that lies very far out.
  struct Density {
    double exponent;
    double factor;
  };
  [[nodiscard]] Density density(std::size_t node, double residual) const;

  Effects effects_;
  std::vector<double> sigmas_;  // rising
  std::vector<double> weights_;
  double per_laplace_scale_ = 0;
  std::vector<double> per_deviation_;  // 1/√(σ² + τ²), or 1/σ for Laplace effects
  double log_factor_ = 0;              // of a lone Gaussian node
};

}  // namespace gumshoe::models
