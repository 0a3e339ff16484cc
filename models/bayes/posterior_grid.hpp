#pragma once

#include <vector>

#include "models/bayes/likelihood.hpp"
#include "models/bayes/normal_mixture.hpp"
#include "models/estimators/estimator.hpp"

namespace gumshoe::models {

/// The posterior of μ and τ in the hierarchical model of Reference::bayes, by quadrature.
///
/// Each row of the grid has one τ = a·sinh z, at equal steps of z. Its nodes of μ are centred and
/// scaled for that τ, and spread out likewise. The integrands are smooth in these variables, so
/// plain sums converge faster than any power of the step. Figures are in the sample's unit.
class PosteriorGrid {
 public:
  /// `coarse` is good to 2 % of u or better, and serves the trials of a simulation.
  enum class Fineness { coarse, fine };

  PosteriorGrid(const LoopSample& sample, Effects effects, Fineness fineness);

  [[nodiscard]] double mean() const { return origin_ + unit_ * mean_; }
  /// Of μ less its mean, with each row taken as Gaussian.
  [[nodiscard]] NormalMixture error_of_mean() const;
  /// P(μ ≤ value).
  [[nodiscard]] double probability_below(double value) const;
  [[nodiscard]] double tau_mean() const;
  [[nodiscard]] double tau_median() const;
  [[nodiscard]] double tau_prior() const { return unit_ * tau_prior_; }
  [[nodiscard]] double sigma_prior() const { return unit_ * sigma_prior_; }

  /// What the posterior holds of one laboratory.
  struct Lab {
    NormalMixture doe;          ///< μ − √(τ² + σ²)·Z, less its mean
    NormalMixture without_tau;  ///< μ − σ·Z, likewise
    std::vector<double> variances;
    Matrix shares;             ///< [row][variance]: the posterior of σ² given τ
    double mean_variance = 0;  ///< of σ²
  };
  /// Of a result in the sample.
  [[nodiscard]] Lab included(std::size_t index) const;
  /// Of one outside it, whose σ is u.
  [[nodiscard]] Lab excluded(double u) const;
  /// √(2τ² + σ² + σ′²)·Z. Given τ, σ and σ′ are taken as independent.
  [[nodiscard]] NormalMixture difference(const Lab& first, const Lab& second) const;

 private:
  struct Row {
    double z;
    double tau;
    double centre;
    double width;
    double log_mass;
    double mass = 0;
    std::vector<double> shares;  // of each node in the row's mass
    Moments offsets;             // from the centre
  };

  void lay_rows(double low, double high, std::size_t count, const std::vector<double>& offsets);
  void fill(Row& row);
  [[nodiscard]] double mu_at(const Row& row, std::size_t node) const {
    return row.centre + row.width * offsets_[node];
  }
  [[nodiscard]] Likelihood::Batch residuals(double value, const Row& row, std::size_t first) const;
  [[nodiscard]] double width_at(double tau) const;
  [[nodiscard]] Lab spread_of(Likelihood likelihood, double value) const;

  // Inside, values count from origin_ in units of unit_.
  double origin_;
  double unit_;
  std::vector<double> values_;
  std::vector<double> variances_;
  std::vector<Likelihood> likelihoods_;
  Effects effects_;
  double tau_prior_ = 0;
  double sigma_prior_ = 0;
  double prior_centre_ = 0;
  double per_prior_variance_ = 0;  // zero for a flat prior of μ
  double tau_knee_ = 0;            // a
  double step_ = 0;                // of z
  std::vector<double> offsets_;    // of a row's nodes, in its widths
  std::vector<Row> rows_;          // by falling τ
  double mean_ = 0;
};

}  // namespace gumshoe::models
