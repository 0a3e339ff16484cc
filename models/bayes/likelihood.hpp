#pragma once

#include <array>
#include <span>
#include <vector>

namespace gumshoe::models {

/// The distribution of the laboratories' effects, whose standard deviation is τ.
enum class Effects { gaussian, laplace };

/// The likelihood of one result given μ and τ, with its true σ integrated out.
class Likelihood {
 public:
  /// How σ's nodes are laid, at equal steps of log σ.
  struct Spacing {
    double step;   ///< in standard deviations of log σ
    double depth;  ///< they go on until the logarithm of their weight has fallen by this much
    double reach;  ///< the range of the results, to which one far result can raise its σ
    double gain;   ///< the most that the log-likelihood can gain by that
  };

  /// σ = u if `dof` is infinite. Otherwise νu²/σ² is χ²(ν), and σ has a half-Cauchy prior.
  Likelihood(Effects effects, double u, double dof, double prior_median, const Spacing& spacing);

  /// One number for each of the values of μ that are evaluated together.
  static constexpr std::size_t kBatch = 8;
  using Batch = std::array<double, kBatch>;

  struct Node {
    double sigma;
    double weight;
    double per_deviation = 0;  ///< 1/√(σ² + τ²), or 1/σ for Laplace effects
  };

  /// Must come before log_at().
  void set_tau(double tau);
  /// But for a constant. `shares` gets the posterior of σ over nodes(), unless it is empty.
  [[nodiscard]] Batch log_at(const Batch& residuals, std::span<Batch> shares = {}) const;

  /// By rising σ.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  Effects effects_;
  std::vector<Node> nodes_;
  double per_laplace_scale_ = 0;
};

}  // namespace gumshoe::models
