#pragma once

#include <cstddef>
#include <vector>

#include "models/common.hpp"

namespace gumshoe::models {

/// Least squares for estimates of one quantity whose covariance may be singular.
///
/// It works on the contrasts, the combinations whose weights sum to zero, along their principal
/// axes. `added` is a variance that joins each estimate independently.
class CommonMean {
 public:
  /// A variance that is negligible beside `typical_variance` counts as zero.
  CommonMean(const Matrix& covariance, double typical_variance);

  /// They sum to 1, and give the least variance. Where several sets do, the most nearly equal.
  [[nodiscard]] std::vector<double> weights(double added = 0) const;
  [[nodiscard]] double chi2(const std::vector<double>& values, double added = 0) const;
  /// Of χ²: the number of contrasts that have a variance.
  [[nodiscard]] std::size_t dof() const;
  /// Whether the values differ where the covariance says that they cannot.
  [[nodiscard]] bool contradicted_by(const std::vector<double>& values) const;
  /// Rows whose products with the errors are independent with unit variance; χ² sums their squares.
  [[nodiscard]] Matrix whitening() const;

 private:
  struct Axis {
    std::vector<double> contrast;
    double variance;
    double covariance_with_plain_mean;
  };
  std::size_t size_;
  double typical_variance_;
  std::vector<Axis> axes_;
};

}  // namespace gumshoe::models
