#include "engine/matrix/cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/matrix/panel.hpp"
#include "engine/matrix/spectrum.hpp"

namespace gumshoe::engine {
namespace {

bool is_symmetric(const SquareMatrix& matrix) {
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (matrix[i][j] != matrix[j][i]) return false;
    }
  }
  return true;
}

// Exchanges rows and columns `k` and `best`, where k < best. The diagonal is kept elsewhere.
void bring_forward(SquareMatrix& matrix, std::size_t k, std::size_t best, bool upper_only) {
  const std::size_t n = matrix.size();
  for (std::size_t i = 0; i < (upper_only ? k : n); ++i) std::swap(matrix[i][k], matrix[i][best]);
  if (!upper_only) return std::swap(matrix[k], matrix[best]);
  for (std::size_t i = k + 1; i < best; ++i) std::swap(matrix[k][i], matrix[i][best]);
  for (std::size_t i = best + 1; i < n; ++i) std::swap(matrix[k][i], matrix[best][i]);
}

}  // namespace

// Row k of the matrix becomes row k of Lᵀ. The rows below it wait for the end of a panel of pivots,
// as in LAPACK's dpstrf.
std::optional<CorrelationFactor> factor_correlations(SquareMatrix matrix, double least_pivot) {
  const std::size_t n = matrix.size();
  const double zero = std::max(least_pivot, 4e-16 * static_cast<double>(n));
  // A matrix that was worked out may be symmetric only to rounding.
  const bool upper_only = is_symmetric(matrix);
  std::vector<double> diagonal(n);
  for (std::size_t i = 0; i < n; ++i) diagonal[i] = matrix[i][i];
  if (n > kPanelPivots) {
    matrix.resize((n + kStripColumns - 1) / kStripColumns * kStripColumns);
    for (std::vector<double>& row : matrix) {
      row.reserve(matrix.size());
      row.resize(matrix.size());
    }
  }
  CorrelationFactor factor{.order = std::vector<std::size_t>(n), .rows = SquareMatrix(n)};
  std::iota(factor.order.begin(), factor.order.end(), 0);
  std::size_t& k = factor.rank;
  const auto catch_up = [&](std::size_t row, std::size_t from) {
    for (std::size_t m = k - k % kPanelPivots; m < k; ++m) {
      if (matrix[m][row] != 0)
        subtract_multiple(matrix[row].data() + from, matrix[m].data() + from, matrix[m][row],
                          n - from);
    }
  };
  for (; k < n; ++k) {
    if (k > 0 && k % kPanelPivots == 0) subtract_panel(matrix, k, upper_only);
    const std::size_t best = std::max_element(&diagonal[k], diagonal.data() + n) - diagonal.data();
    if (diagonal[best] <= zero) break;
    if (best != k) bring_forward(matrix, k, best, upper_only);
    std::swap(factor.order[k], factor.order[best]);
    std::swap(diagonal[k], diagonal[best]);
    catch_up(k, k + 1);
    std::vector<double>& row = matrix[k];
    row[k] = diagonal[k];
    const double pivot = std::sqrt(diagonal[k]);
    for (std::size_t i = k; i < n; ++i) {
      row[i] /= pivot;
      diagonal[i] -= row[i] * row[i];
    }
  }
  for (std::size_t i = k; i < n; ++i) {
    const std::size_t from = upper_only ? i : k;
    catch_up(i, from);
    matrix[i][i] = diagonal[i];
    for (std::size_t j = from; j < n; ++j) {
      if (!(std::abs(matrix[i][j]) <= 1e-9)) return std::nullopt;
    }
  }
  for (std::size_t i = n; i-- > 0;) {
    factor.rows[i].resize(std::min(i + 1, k));
    for (std::size_t m = 0; m < factor.rows[i].size(); ++m) factor.rows[i][m] = matrix[m][i];
    matrix[i] = std::vector<double>();
  }
  return factor;
}

}  // namespace gumshoe::engine
