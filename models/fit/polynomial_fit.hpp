#pragma once

#include <string>
#include <vector>

#include "gumshoe/model.hpp"

// Calibration curves y = p₀ + p₁(x − x₀) + p₂(x − x₀)² + …, by least squares.
namespace gumshoe::models {

struct FitData {
  std::vector<double> x;
  std::vector<double> y;
  /// Both empty: u(y) is one for all, and comes from the residuals (JCGM 100, H.3). With u_y, the
  /// fit is weighted (ISO/TS 28037, clause 6); with u_x too, it is a generalized distance
  /// regression (clause 7).
  std::vector<double> u_x;
  std::vector<double> u_y;
  std::size_t parameter_count = 2;
  double x0 = 0;
};

class PolynomialFit {
 public:
  /// Throws InputError if the points cannot determine the parameters.
  explicit PolynomialFit(const FitData& data);

  [[nodiscard]] double at(double x) const;
  /// The standard uncertainty of at(x).
  [[nodiscard]] double u_at(double x) const;
  [[nodiscard]] double u(std::size_t parameter) const;
  [[nodiscard]] double r(std::size_t first, std::size_t second) const;
  /// Of the parameters' uncertainties: n − p if they come from the residuals, and else infinite.
  [[nodiscard]] double parameter_dof() const { return from_residuals ? dof : kInfiniteDof; }

  /// The parameters as correlated inputs of these names, which share their degrees of freedom.
  /// Where they are too strongly correlated for that, they are sums of independent inputs, whose
  /// names are put in `substitutes`.
  std::vector<Quantity> add_to(Model& model, const std::vector<std::string>& names,
                               std::vector<std::string>& substitutes) const;

  std::vector<double> parameters;
  std::vector<double> residuals;    ///< in y, with the error of x carried along the slope
  std::vector<double> u_of_points;  ///< in y likewise; s if it comes from the residuals
  bool from_residuals;
  double dof;              ///< n − p
  double chi_squared = 0;  ///< or the plain sum of squares, without stated uncertainties
  double s = 1;            ///< the residuals' standard deviation; 1 with stated uncertainties

 private:
  using Rows = std::vector<std::vector<double>>;

  [[nodiscard]] double scaled(double x) const { return (x - centre_) / half_range_; }

  // The fit is made in powers of scaled(x), which lies within ±1.
  double centre_;
  double half_range_;
  std::vector<double> coefficients_;
  Rows factor_;            // L, where s²·L·Lᵀ is the covariance of the coefficients
  Rows parameter_factor_;  // the same for the parameters
};

}  // namespace gumshoe::models
