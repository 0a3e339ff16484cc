#pragma once

#include <limits>
#include <span>
#include <string_view>

namespace gumshoe {

namespace engine {
struct ShapeDefinition;
}

/// The degrees of freedom ν of an uncertainty that is itself known exactly.
inline constexpr double kInfiniteDof = std::numeric_limits<double>::infinity();

/// What is known of an input quantity, as a probability distribution. Choose it by what you know:
///
///     a certificate gives x ± U with k          normal(x, U / k)
///     the same, with degrees of freedom ν       student(x, U / k, ν)
///     repeated readings                         type_a(readings)
///     limits x ± a, as a specification gives    rectangular(x, a)
///     a display whose last digit is d           rectangular(x, d / 2)
///     a temperature that cycles by ±a           arcsine(x, a)
///
/// The GUM result uses value(), u() and dof(); the Monte Carlo result draws from the whole
/// distribution. Clauses are those of JCGM 101:2008, and a stands for the half-width.
///
/// Every factory throws InputError for a parameter that is not finite or is outside its range.
/// No width may be negative. A width of zero makes the input exact.
class Distribution {
 public:
  /// Each is defined in its own file under engine/distributions/shapes/. New ones go at the end.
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
    exponential,
    skewed_triangular
  };

  /// Gaussian, with mean `value` and standard deviation `u` (6.4.7).
  static Distribution normal(double value, double u);
  /// value + u·t, where t is Student's with ν = `dof` (6.4.9).
  ///
  /// `u` is the scale, as the GUM propagates it. The standard deviation is the larger u·√(ν/(ν−2));
  /// it does not exist for ν ≤ 2, nor the mean for ν ≤ 1. ν ≥ 0.2, and need not be whole. An
  /// infinite ν gives the normal distribution.
  static Distribution student(double value, double u, double dof);
  /// Equally likely anywhere in value ± a: u = a/√3 (6.4.2).
  static Distribution rectangular(double value, double half_width);
  /// Falling in straight lines from `value` to value ± a: u = a/√6 (6.4.5).
  static Distribution triangular(double value, double half_width);
  /// A triangle with its peak at `mode`, lower ≤ mode ≤ upper. With l, m and h for the three, the
  /// value is the mean (l + m + h)/3, and u² = (l² + m² + h² − lm − lh − mh)/18.
  static Distribution skewed_triangular(double lower, double mode, double upper);
  /// U-shaped: value + a·sin φ, with any phase φ equally likely. u = a/√2 (6.4.6).
  static Distribution arcsine(double value, double half_width);
  /// The sum of two rectangular quantities: u = a·√((1+β²)/6), where 0 ≤ β ≤ 1 is the width of the
  /// top over that of the base (6.4.4). β = 0 is the triangle, and β = 1 the rectangle.
  static Distribution trapezoidal(double value, double half_width, double beta);
  /// A rectangle whose limits are inexact by ±d, where d = `slack` and 0 ≤ d ≤ a:
  /// u² = a²/3 + d²/9 (6.4.3).
  static Distribution curvilinear_trapezoid(double value, double half_width, double slack);
  /// A positive quantity with mean `value` > 0 and standard deviation `u`. Its logarithm is normal,
  /// with the variance ln(1 + u²/value²).
  static Distribution lognormal(double value, double u);
  /// A positive quantity with mean `value` > 0, standard deviation `u`, and so the shape parameter
  /// value²/u². For q objects counted, give value = q + 1 and u = √(q + 1) (6.4.11).
  static Distribution gamma(double value, double u);
  /// A positive quantity of which only the estimate `value` > 0 is known: u = value (6.4.10).
  static Distribution exponential(double value);
  /// Type A evaluation of n ≥ 2 readings with standard deviation s: student(mean, s/√n, n − 1)
  /// (6.4.9.2). It holds for independent readings. Drift makes u too small, and identical readings
  /// give u = 0.
  static Distribution type_a(std::span<const double> readings);

  /// The same with ν = `dof` > 0. That shapes a Student distribution. On any other it feeds only
  /// the Welch–Satterthwaite formula, so it widens the GUM interval and not the Monte Carlo one.
  [[nodiscard]] Distribution with_dof(double dof) const;
  /// The distribution of factor·(x − value), for `factor` ≥ 0. Throws InputError for lognormal,
  /// gamma and exponential distributions, which cannot be moved.
  [[nodiscard]] Distribution error_scaled_by(double factor) const;

  [[nodiscard]] Shape shape() const { return shape_; }
  /// As a scenario writes it: "curvilinear-trapezoid".
  [[nodiscard]] std::string_view shape_name() const;
  /// The estimate: the mean, or the centre where no mean exists.
  [[nodiscard]] double value() const { return value_; }
  /// The standard uncertainty that the GUM propagates.
  [[nodiscard]] double u() const { return u_; }
  [[nodiscard]] double dof() const { return dof_; }
  /// Zero for a shape without limits.
  [[nodiscard]] double half_width() const { return half_width_; }
  /// β of a trapezoid, d/a of a curvilinear one, (m − l)/(h − l) of a skewed triangle; else zero.
  [[nodiscard]] double form() const { return form_; }

 private:
  friend struct engine::ShapeDefinition;
  Distribution(Shape shape, double value, double u, double half_width = 0, double form = 0);

  Shape shape_;
  double value_;
  double u_;
  double half_width_;
  double form_;
  double dof_ = kInfiniteDof;
};

}  // namespace gumshoe
