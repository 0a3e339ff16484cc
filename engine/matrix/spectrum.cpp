#include "engine/matrix/spectrum.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace gumshoe::engine {
namespace {

using Solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

Eigen::MatrixXd dense(const SquareMatrix& rows) {
  const auto n = static_cast<Eigen::Index>(rows.size());
  return Eigen::MatrixXd::NullaryExpr(n, n,
                                      [&](Eigen::Index i, Eigen::Index j) { return rows[i][j]; });
}

}  // namespace

std::vector<double> eigenvalues(const SquareMatrix& matrix) {
  const Eigen::VectorXd values = Solver(dense(matrix), Eigen::EigenvaluesOnly).eigenvalues();
  return {values.begin(), values.end()};
}

// Dykstra's alternating projections. Aiming a little inside the cone ends them in finite time.
std::optional<SquareMatrix> nearest_semi_definite(const SquareMatrix& stated,
                                                  const SquareMatrix& slack) {
  constexpr double kMargin = 1e-8;
  constexpr double kNoise = 1e-12;
  const double rounds = std::clamp(2e9 / std::pow(stated.size(), 3), 50.0, 5000.0);
  Eigen::MatrixXd x = dense(stated);
  const Eigen::MatrixXd low = x - dense(slack);
  const Eigen::MatrixXd high = x + dense(slack);
  Eigen::MatrixXd outside_cone = Eigen::MatrixXd::Zero(x.rows(), x.cols());
  Eigen::MatrixXd outside_box = outside_cone;
  for (int round = 0; Solver(x, Eigen::EigenvaluesOnly).eigenvalues()[0] < -kNoise; ++round) {
    if (round >= rounds) return std::nullopt;
    outside_cone += x;
    const Solver solver(outside_cone);
    const Eigen::MatrixXd scaled =
        solver.eigenvectors() * solver.eigenvalues().cwiseMax(kMargin).asDiagonal();
    // Entry by entry, so that the rounding does not depend on the number of threads.
    x = scaled.lazyProduct(solver.eigenvectors().transpose());
    outside_cone -= x;
    outside_box += x;
    x = outside_box.cwiseMax(low).cwiseMin(high);
    outside_box -= x;
  }
  SquareMatrix result = stated;
  for (Eigen::Index i = 0; i < x.rows(); ++i) {
    for (Eigen::Index j = 0; j < i; ++j) result[i][j] = result[j][i] = x(i, j);
  }
  return result;
}

}  // namespace gumshoe::engine
