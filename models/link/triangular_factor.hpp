#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/common.hpp"

namespace gumshoe::models {

/// One coefficient of a sparse row.
struct SparseEntry {
  std::size_t index;
  double value;

  bool operator==(const SparseEntry&) const = default;
};
using SparseRows = std::vector<std::vector<SparseEntry>>;

/// L with L·Lᵀ equal to a covariance matrix, by Cholesky's method without pivoting: each row
/// depends only on those before it. Empty unless the matrix is positive semi-definite.
std::optional<SparseRows> triangular_factor(const Matrix& covariance);

}  // namespace gumshoe::models
