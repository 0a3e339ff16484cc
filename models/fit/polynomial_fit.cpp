#include "models/fit/polynomial_fit.hpp"

#include <fmt/core.h>

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "engine/matrix/spectrum.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::models {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

double polynomial(std::span<const double> coefficients, double t) {
  double value = 0;
  for (std::size_t k = coefficients.size(); k-- > 0;) value = value * t + coefficients[k];
  return value;
}

double derivative(std::span<const double> coefficients, double t) {
  double value = 0;
  for (std::size_t k = coefficients.size(); k-- > 1;)
    value = value * t + static_cast<double>(k) * coefficients[k];
  return value;
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

std::vector<std::vector<double>> rows_of(const MatrixXd& matrix) {
  std::vector<std::vector<double>> rows;
  for (Index i = 0; i < matrix.rows(); ++i)
    rows.emplace_back(matrix.row(i).begin(), matrix.row(i).end());
  return rows;
}

struct LinearFit {
  std::vector<double> coefficients;
  MatrixXd factor;
};

LinearFit weighted_fit(const std::vector<double>& t, const std::vector<double>& y,
                       const std::vector<double>& u, Index count) {
  const auto n = static_cast<Index>(t.size());
  // A large common part of y would cost the other coefficients their digits.
  const double offset = y[y.size() / 2];
  const MatrixXd design = MatrixXd::NullaryExpr(
      n, count, [&](Index i, Index k) { return std::pow(t[i], static_cast<double>(k)) / u[i]; });
  const Eigen::HouseholderQR<MatrixXd> qr(design);
  VectorXd solution =
      qr.solve(VectorXd(VectorXd::NullaryExpr(n, [&](Index i) { return (y[i] - offset) / u[i]; })));
  solution[0] += offset;
  MatrixXd factor = MatrixXd::Identity(count, count);
  qr.matrixQR().topRows(count).triangularView<Eigen::Upper>().solveInPlace(factor);
  if (!solution.allFinite() || !factor.allFinite())
    throw InputError("the points do not determine the parameters");
  return {{solution.begin(), solution.end()}, factor};
}

// Column j holds (slope·z + shift)^j in powers of z.
MatrixXd change_of_variable(double slope, double shift, Index count) {
  MatrixXd change = MatrixXd::Zero(count, count);
  change(0, 0) = 1;
  for (Index j = 1; j < count; ++j) {
    for (Index k = 0; k <= j; ++k)
      change(k, j) = shift * change(k, j - 1) + (k > 0 ? slope * change(k - 1, j - 1) : 0);
  }
  return change;
}

void check_points(const FitData& data) {
  const std::size_t count = data.parameter_count;
  const std::size_t distinct = std::set(data.x.begin(), data.x.end()).size();
  if (distinct < count) {
    throw InputError(
        fmt::format("{0} parameters need {0} different x, and there are {1}", count, distinct));
  }
  if (data.u_y.empty() && data.x.size() == count) {
    throw InputError(fmt::format(
        "{0} points leave no residuals for {0} parameters: give u_y, or more points", count));
  }
  for (std::size_t i = 0; i < data.u_y.size(); ++i) {
    if (data.u_y[i] > 0 || (!data.u_x.empty() && data.u_x[i] > 0)) continue;
    throw InputError(fmt::format("point {} has no uncertainty, and so an infinite weight", i + 1));
  }
}

}  // namespace

// With u(x), each round is a Gauss–Newton step from which the true abscissae are eliminated.
PolynomialFit::PolynomialFit(const FitData& data)
    : from_residuals(data.u_y.empty()),
      dof(static_cast<double>(data.x.size()) - static_cast<double>(data.parameter_count)) {
  constexpr int kMostRounds = 500;
  check_points(data);
  const std::size_t n = data.x.size();
  const auto count = static_cast<Index>(data.parameter_count);
  const auto [least, most] = std::ranges::minmax(data.x);
  centre_ = least / 2 + most / 2;
  half_range_ = most > least ? most / 2 - least / 2 : 1;
  std::vector<double> t(n);
  std::ranges::transform(data.x, t.begin(), [&](double x) { return scaled(x); });
  std::vector<double> true_t = t;
  std::vector<double> y = data.y;
  std::vector<double> slope(n);
  u_of_points = from_residuals || !data.u_x.empty() ? std::vector<double>(n, 1) : data.u_y;
  residuals.resize(n);
  LinearFit fit;
  for (int round = 0;; ++round) {
    const LinearFit last = std::exchange(fit, weighted_fit(true_t, y, u_of_points, count));
    bool settled = round > 1;
    for (Index k = 0; k < count && settled; ++k) {
      settled = std::abs(fit.coefficients[k] - last.coefficients[k]) <=
                1e-10 * fit.factor.row(k).norm() + 1e-14 * std::abs(fit.coefficients[k]);
    }
    for (std::size_t i = 0; i < n; ++i)
      residuals[i] = y[i] - polynomial(fit.coefficients, true_t[i]);
    if (data.u_x.empty() || settled) break;
    if (round == kMostRounds)
      throw InputError("the fit does not settle: u_x is too large for the shape of the curve");
    for (std::size_t i = 0; i < n; ++i) {
      const double u_t = data.u_x[i] / half_range_;
      true_t[i] = t[i] + slope[i] * std::pow(u_t / u_of_points[i], 2) * residuals[i];
      slope[i] = derivative(fit.coefficients, true_t[i]);
      u_of_points[i] = std::hypot(data.u_y[i], slope[i] * u_t);
      y[i] = data.y[i] - slope[i] * (t[i] - true_t[i]);
    }
  }
  for (std::size_t i = 0; i < n; ++i) chi_squared += std::pow(residuals[i] / u_of_points[i], 2);
  if (from_residuals) {
    const auto [low, high] = std::ranges::minmax(data.y);
    s = std::sqrt(chi_squared / dof);
    if (s < 4e-15 * std::max(-low, high)) s = 0;
    u_of_points.assign(n, s);
  }
  const MatrixXd change = change_of_variable(1 / half_range_, scaled(data.x0), count);
  coefficients_ = fit.coefficients;
  factor_ = rows_of(fit.factor);
  parameter_factor_ = rows_of(change.lazyProduct(fit.factor));
  for (const std::vector<double>& row : rows_of(change))
    parameters.push_back(dot(row, coefficients_));
}

double PolynomialFit::at(double x) const {
  return polynomial(coefficients_, scaled(x));
}

double PolynomialFit::u_at(double x) const {
  std::vector<double> sum(factor_.size());
  for (std::size_t k = factor_.size(); k-- > 0;) {
    for (std::size_t j = 0; j < sum.size(); ++j) sum[j] = sum[j] * scaled(x) + factor_[k][j];
  }
  return s * std::sqrt(dot(sum, sum));
}

double PolynomialFit::u(std::size_t parameter) const {
  return s * std::sqrt(dot(parameter_factor_[parameter], parameter_factor_[parameter]));
}

double PolynomialFit::r(std::size_t first, std::size_t second) const {
  const std::vector<double>& a = parameter_factor_[first];
  const std::vector<double>& b = parameter_factor_[second];
  return std::clamp(dot(a, b) / std::sqrt(dot(a, a)) / std::sqrt(dot(b, b)), -1.0, 1.0);
}

std::vector<Quantity> PolynomialFit::add_to(Model& model, const std::vector<std::string>& names,
                                            std::vector<std::string>& substitutes) const {
  const std::size_t count = parameters.size();
  engine::SquareMatrix correlations(count, std::vector<double>(count));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) correlations[i][j] = r(i, j);
  }
  // Below this, the rounding of r would show in the u of a point on the curve.
  const bool direct = engine::eigenvalues(correlations)[0] > 1e-8;
  std::vector<Quantity> inputs;
  for (std::size_t i = 0; i < count; ++i) {
    if (!direct) substitutes.push_back(fmt::format("{}.{}", names[0], i + 1));
    inputs.push_back(model.input(
        direct ? names[i] : substitutes.back(),
        Distribution::student(direct ? parameters[i] : 0, direct ? u(i) : 1, parameter_dof())));
    for (std::size_t j = 0; direct && j < i; ++j)
      model.correlate(inputs[j], inputs[i], correlations[i][j]);
  }
  if (from_residuals) model.share_dof(inputs, dof);
  if (direct) return inputs;
  std::vector<Quantity> sums;
  for (std::size_t i = 0; i < count; ++i) {
    std::vector<std::pair<double, Quantity>> terms;
    for (std::size_t j = 0; j < count; ++j)
      terms.emplace_back(s * parameter_factor_[i][j], inputs[j]);
    sums.push_back(weighted_sum(terms, parameters[i]));
  }
  return sums;
}

}  // namespace gumshoe::models
