#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace gumshoe::engine {

/// L with L·Lᵀ equal to a correlation matrix whose rows are taken in `order`.
struct CorrelationFactor {
  std::vector<std::size_t> order;
  std::size_t rank = 0;
  std::vector<std::vector<double>> rows;  ///< row i has min(i + 1, rank) entries
};

/// Cholesky with pivoting, so singular matrices factor exactly.
/// Empty if the matrix is not positive semi-definite.
///
/// Every trial of a correlated input depends on the factor's bits. So each entry loses its products
/// one by one, in the order of the pivots and unfused, on every instruction set. No library's
/// blocked factorisation promises that.
std::optional<CorrelationFactor> factor_correlations(std::vector<std::vector<double>> matrix,
                                                     double least_pivot = 0);

}  // namespace gumshoe::engine
