#pragma once

#include <cmath>
#include <vector>

#include "models/common.hpp"

// Generalised least squares as the textbook has it, to check the library's against.
namespace gumshoe::test {

struct PlainFit {
  std::vector<double> means;
  models::Matrix covariance;  ///< of the means
  double chi2 = 0;
  double deviance = 0;  ///< −2 times the restricted log-likelihood
  double trace = 0;     ///< of the matrix that takes results to weighted residuals
};

/// By elimination beside the identity. Adds the logarithm of the determinant to `log_sum`.
inline models::Matrix inverse(models::Matrix a, double& log_sum) {
  const std::size_t n = a.size();
  for (std::size_t i = 0; i < n; ++i) {
    a[i].resize(2 * n);
    a[i][n + i] = 1;
  }
  for (std::size_t k = 0; k < n; ++k) {
    const double pivot = a[k][k];
    log_sum += std::log(pivot);
    for (double& entry : a[k]) entry /= pivot;
    for (std::size_t i = 0; i < n; ++i) {
      const double factor = i == k ? 0 : a[i][k];
      for (std::size_t j = 0; factor != 0 && j < 2 * n; ++j) a[i][j] -= factor * a[k][j];
    }
  }
  for (std::vector<double>& row : a)
    row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(n));
  return a;
}

inline PlainFit plain_fit(const std::vector<double>& y, const std::vector<std::size_t>& loop,
                          const models::Matrix& covariance) {
  const std::size_t n = y.size();
  const std::size_t loops = *std::max_element(loop.begin(), loop.end()) + 1;
  PlainFit fit{std::vector<double>(loops)};
  const models::Matrix w = inverse(covariance, fit.deviance);
  models::Matrix normal(loops, std::vector<double>(loops));
  models::Matrix wx(n, std::vector<double>(loops));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      normal[loop[i]][loop[j]] += w[i][j];
      wx[i][loop[j]] += w[i][j];
    }
  }
  fit.covariance = inverse(normal, fit.deviance);
  for (std::size_t i = 0; i < n; ++i) {
    fit.trace += w[i][i];
    for (std::size_t l = 0; l < loops; ++l) {
      for (std::size_t m = 0; m < loops; ++m) {
        fit.means[l] += fit.covariance[l][m] * wx[i][m] * y[i];
        fit.trace -= wx[i][l] * fit.covariance[l][m] * wx[i][m];
      }
    }
  }
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j)
      fit.chi2 += (y[i] - fit.means[loop[i]]) * w[i][j] * (y[j] - fit.means[loop[j]]);
  }
  fit.deviance += fit.chi2;
  return fit;
}

}  // namespace gumshoe::test
