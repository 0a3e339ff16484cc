#pragma once

#include <limits>
#include <span>
#include <string_view>

namespace gumshoe {

inline constexpr double kInfiniteDof = std::numeric_limits<double>::infinity();

/// What is known of an input quantity (JCGM 101, 6.4).
///
/// Every factory throws InputError for a parameter outside its range. A width of zero is allowed
/// and makes the input exact.
class Distribution {
 public:
  enum class Shape {
    normal,
    student,
    rectangular,
    triangular,
    arcsine,
    trapezoidal,
    curvilinear_trapezoid,
    lognormal,
    gamma,
    exponential
  };

  static Distribution normal(double value, double u);
  /// Scaled and shifted t (6.4.9). `u` is the scale: the standard deviation is u·√(ν/(ν−2)).
  /// ν ≥ 0.2; an infinite ν gives the normal distribution.
  static Distribution student(double value, double u, double dof);
  /// u = a/√3 (6.4.2).
  static Distribution rectangular(double value, double half_width);
  /// u = a/√6 (6.4.5).
  static Distribution triangular(double value, double half_width);
  /// u = a/√2 (6.4.6).
  static Distribution arcsine(double value, double half_width);
  /// u = a·√((1+β²)/6), where 0 ≤ β ≤ 1 is the width of the top over that of the base (6.4.4).
  static Distribution trapezoidal(double value, double half_width, double beta);
  /// A rectangle whose limits are inexact by ±d, 0 ≤ d ≤ a: u² = a²/3 + d²/9 (6.4.3).
  static Distribution curvilinear_trapezoid(double value, double half_width, double slack);
  /// With mean `value` > 0 and standard deviation `u`.
  static Distribution lognormal(double value, double u);
  /// With mean `value` > 0 and standard deviation `u`.
  static Distribution gamma(double value, double u);
  /// With mean and standard deviation `value` > 0 (6.4.10).
  static Distribution exponential(double value);
  /// Type A evaluation of two or more readings: their mean, s/√n and ν = n − 1 (6.4.9.2).
  static Distribution type_a(std::span<const double> readings);

  /// The same with `dof` degrees of freedom. They shape a Student distribution; on any other they
  /// feed only the Welch–Satterthwaite formula.
  [[nodiscard]] Distribution with_dof(double dof) const;
  /// The same shape about zero, `factor` times as wide. Not for lognormal, gamma or exponential.
  [[nodiscard]] Distribution error_scaled_by(double factor) const;

  [[nodiscard]] Shape shape() const { return shape_; }
  [[nodiscard]] std::string_view shape_name() const;
  [[nodiscard]] double value() const { return value_; }
  /// The standard uncertainty that the GUM propagates.
  [[nodiscard]] double u() const { return u_; }
  [[nodiscard]] double dof() const { return dof_; }
  /// Zero for a shape without limits.
  [[nodiscard]] double half_width() const { return half_width_; }
  /// β of a trapezoid, or slack over half-width of a curvilinear one.
  [[nodiscard]] double form() const { return form_; }

 private:
  Distribution(Shape shape, double value, double u, double half_width = 0, double form = 0);

  Shape shape_;
  double value_;
  double u_;
  double half_width_;
  double form_;
  double dof_ = kInfiniteDof;
};

}  // namespace gumshoe
