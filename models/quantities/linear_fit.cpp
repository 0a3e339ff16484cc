#include "models/quantities/linear_fit.hpp"

#include <Eigen/QR>
#include <cmath>

namespace gumshoe::models {

std::optional<LinearFit> LinearFit::of(Matrix design) {
  constexpr double kLeastPivot = 1e-7;  // of a column of length 1
  const auto rows = static_cast<Eigen::Index>(design.size());
  const auto columns = static_cast<Eigen::Index>(design[0].size());
  Eigen::MatrixXd scaled(rows, columns);
  std::vector<double> lengths(design[0].size());
  for (Eigen::Index j = 0; j < columns; ++j) {
    for (const std::vector<double>& row : design) lengths[j] = std::hypot(lengths[j], row[j]);
    if (!(lengths[j] > 0) || rows < columns) return std::nullopt;
    for (Eigen::Index i = 0; i < rows; ++i) scaled(i, j) = design[i][j] / lengths[j];
  }
  const Eigen::MatrixXd r = Eigen::HouseholderQR<Eigen::MatrixXd>(scaled).matrixQR();
  LinearFit fit;
  fit.design_ = std::move(design);
  fit.root_.assign(lengths.size(), std::vector<double>(lengths.size()));
  for (Eigen::Index i = columns; i-- > 0;) {
    if (!(std::abs(r(i, i)) > kLeastPivot)) return std::nullopt;
    for (Eigen::Index k = i; k < columns; ++k) {
      double sum = i == k ? 1 : 0;
      for (Eigen::Index j = i + 1; j <= k; ++j) sum -= r(i, j) * fit.root_[j][k] * lengths[j];
      fit.root_[i][k] = sum / r(i, i) / lengths[i];
    }
  }
  return fit;
}

std::vector<double> LinearFit::parameters(std::span<const double> values) const {
  std::vector<double> found(root_.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::vector<double> parts = error_parts(design_[i]);
    for (std::size_t j = 0; j < found.size(); ++j) {
      for (std::size_t k = j; k < found.size(); ++k) found[j] += root_[j][k] * parts[k] * values[i];
    }
  }
  return found;
}

std::vector<double> LinearFit::error_parts(std::span<const double> factors) const {
  std::vector<double> parts(root_.size());
  for (std::size_t j = 0; j < parts.size(); ++j) {
    for (std::size_t k = j; k < parts.size(); ++k) parts[k] += factors[j] * root_[j][k];
  }
  return parts;
}

}  // namespace gumshoe::models
