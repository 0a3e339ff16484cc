#pragma once

#include <optional>
#include <span>
#include <vector>

#include "models/common.hpp"

namespace gumshoe::models {

/// Ordinary least squares for one design matrix X.
class LinearFit {
 public:
  /// `design` has a row for each observation. Empty if its columns are not independent.
  static std::optional<LinearFit> of(Matrix design);

  [[nodiscard]] std::vector<double> parameters(std::span<const double> values) const;
  /// The error of Σ factors·parameters, as independent parts in units of an observation's error.
  [[nodiscard]] std::vector<double> error_parts(std::span<const double> factors) const;

 private:
  Matrix design_;
  Matrix root_;  // times its transpose, (XᵀX)⁻¹
};

}  // namespace gumshoe::models
