#include "models/link/triangular_factor.hpp"

#include <cmath>
#include <numeric>

#include "models/procedure/plan.hpp"

namespace gumshoe::models {

std::optional<SparseRows> triangular_factor(const Matrix& covariance) {
  constexpr double kZeroPivot = 1e-12;  // of the variance
  constexpr double kRoundingError = 1e-5;
  std::vector<std::size_t> every(covariance.size());
  std::iota(every.begin(), every.end(), 0);
  SparseRows rows(covariance.size());
  for (const std::vector<std::size_t>& group : connected_groups(covariance, every)) {
    Matrix factor;
    for (const std::size_t i : group) {
      std::vector<double>& row = factor.emplace_back();
      for (std::size_t b = 0; b < factor.size(); ++b) {
        const std::size_t j = group[b];
        const double rest =
            covariance[i][j] - std::inner_product(row.begin(), row.end(), factor[b].begin(), 0.0);
        const double size = std::sqrt(std::abs(covariance[i][i] * covariance[j][j]));
        const double pivot = i != j ? factor[b][b] : rest > kZeroPivot * size ? std::sqrt(rest) : 0;
        if (pivot == 0 && std::abs(rest) > kRoundingError * size) return std::nullopt;
        row.push_back(pivot == 0 ? 0 : rest / pivot);
        if (row.back() != 0) rows[i].push_back({j, row.back()});
      }
    }
  }
  return rows;
}

}  // namespace gumshoe::models
