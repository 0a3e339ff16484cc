#include "models/quantities/common_mean.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <numeric>

namespace gumshoe::models {
namespace {

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Helmert's orthonormal contrasts.
Matrix contrasts(std::size_t size) {
  Matrix rows;
  for (std::size_t k = 1; k < size; ++k) {
    const auto before = static_cast<double>(k);
    const double norm = std::sqrt(before * (before + 1));
    rows.emplace_back(k, 1 / norm).push_back(-before / norm);
    rows.back().resize(size);
  }
  return rows;
}

// rows·otherᵀ. In plain loops, since Eigen orders the sums of a product by the size of the cache.
Matrix times_transposed(const Matrix& rows, const Matrix& other) {
  Matrix product(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const std::vector<double>& row : other) product[i].push_back(dot(rows[i], row));
  }
  return product;
}

}  // namespace

CommonMean::CommonMean(const Matrix& covariance, double typical_variance)
    : size_(covariance.size()), typical_variance_(typical_variance) {
  if (size_ < 2) return;
  const Matrix helmert = contrasts(size_);
  const Matrix with_estimates = times_transposed(helmert, covariance);
  const Matrix among = times_transposed(with_estimates, helmert);
  const auto count = static_cast<Eigen::Index>(helmert.size());
  Eigen::MatrixXd matrix(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index j = 0; j < count; ++j) matrix(i, j) = among[i][j];
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  const double zero = 1e-13 * std::max(typical_variance, solver.eigenvalues()(count - 1));
  for (Eigen::Index k = 0; k < count; ++k) {
    const double variance = solver.eigenvalues()(k);
    Axis axis{std::vector<double>(size_), variance > zero ? variance : 0, 0};
    for (Eigen::Index row = 0; row < count; ++row) {
      const double share = solver.eigenvectors()(row, k);
      for (std::size_t i = 0; i < size_; ++i) {
        axis.contrast[i] += share * helmert[row][i];
        axis.covariance_with_plain_mean +=
            share * with_estimates[row][i] / static_cast<double>(size_);
      }
    }
    axes_.push_back(std::move(axis));
  }
}

// The plain mean, less its regression on each contrast.
std::vector<double> CommonMean::weights(double added) const {
  std::vector<double> weights(size_, 1 / static_cast<double>(size_));
  for (const Axis& axis : axes_) {
    if (axis.variance == 0) continue;
    const double slope = axis.covariance_with_plain_mean / (axis.variance + added);
    for (std::size_t i = 0; i < size_; ++i) weights[i] -= slope * axis.contrast[i];
  }
  return weights;
}

double CommonMean::chi2(const std::vector<double>& values, double added) const {
  double sum = 0;
  for (const Axis& axis : axes_) {
    if (axis.variance > 0) sum += square(dot(axis.contrast, values)) / (axis.variance + added);
  }
  return sum;
}

std::size_t CommonMean::dof() const {
  return std::count_if(axes_.begin(), axes_.end(),
                       [](const Axis& axis) { return axis.variance > 0; });
}

bool CommonMean::contradicted_by(const std::vector<double>& values) const {
  return std::any_of(axes_.begin(), axes_.end(), [&](const Axis& axis) {
    return axis.variance == 0 && square(dot(axis.contrast, values)) > 1e-10 * typical_variance_;
  });
}

Matrix CommonMean::whitening() const {
  Matrix rows;
  for (const Axis& axis : axes_) {
    if (axis.variance == 0) continue;
    for (double& entry : rows.emplace_back(axis.contrast)) entry /= std::sqrt(axis.variance);
  }
  return rows;
}

}  // namespace gumshoe::models
