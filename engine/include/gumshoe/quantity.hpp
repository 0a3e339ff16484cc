#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace gumshoe {

namespace engine {
struct Graph;
struct Access;
}  // namespace engine

/// An input of a Model, a formula of its inputs, or an exact number. Arithmetic on quantities
/// computes nothing: it records the formula, from which both the derivatives and the trials come.
/// A copy stands for the same quantity, so x − x is exactly zero.
///
/// Outside a function's domain a trial has no value. Such trials are counted and left out.
/// Combining quantities of two different models throws InputError.
class Quantity {
 public:
  /// Implicit, so that numbers stand in formulas as they are.
  Quantity(double exact = 0) : exact_(exact) {}

 private:
  friend struct engine::Access;
  std::shared_ptr<engine::Graph> graph_;
  std::uint32_t node_ = 0;
  double exact_;
};

Quantity operator+(const Quantity& a, const Quantity& b);
Quantity operator-(const Quantity& a, const Quantity& b);
Quantity operator*(const Quantity& a, const Quantity& b);
Quantity operator/(const Quantity& a, const Quantity& b);
Quantity operator-(const Quantity& x);

/// A condition is 1 where it holds and 0 elsewhere. Any non-zero value counts as true.
Quantity operator<(const Quantity& a, const Quantity& b);
Quantity operator<=(const Quantity& a, const Quantity& b);
Quantity operator>(const Quantity& a, const Quantity& b);
Quantity operator>=(const Quantity& a, const Quantity& b);
Quantity equal(const Quantity& a, const Quantity& b);
Quantity operator&&(const Quantity& a, const Quantity& b);
Quantity operator||(const Quantity& a, const Quantity& b);
Quantity operator!(const Quantity& x);
/// The branch not taken may be undefined. The GUM result follows the branch that the estimates
/// take, and sees nothing of a jump; on the jump itself it has no uncertainty.
Quantity if_else(const Quantity& condition, const Quantity& then, const Quantity& otherwise);

/// A negative base needs a whole exponent.
Quantity pow(const Quantity& base, const Quantity& exponent);
/// x ≥ 0, with no derivative at 0.
Quantity sqrt(const Quantity& x);
/// Finite up to x = 709.
Quantity exp(const Quantity& x);
/// The natural logarithm, of x > 0.
Quantity log(const Quantity& x);
/// x > 0.
Quantity log10(const Quantity& x);

/// Angles are in radians.
Quantity sin(const Quantity& x);
Quantity cos(const Quantity& x);
/// Trials that reach a pole, at ±π/2, leave an output with no mean and no variance.
Quantity tan(const Quantity& x);
/// −1 ≤ x ≤ 1, with no derivative at the ends.
Quantity asin(const Quantity& x);
Quantity acos(const Quantity& x);
Quantity atan(const Quantity& x);
/// The angle of the point (x, y), from −π to π. It jumps by 2π where y changes sign and x < 0, so
/// write an angle near π as π + atan2(−y, −x).
Quantity atan2(const Quantity& y, const Quantity& x);
Quantity sinh(const Quantity& x);
Quantity cosh(const Quantity& x);
Quantity tanh(const Quantity& x);

/// √(a² + b²). These four have a kink, at 0 or at a = b, where there is no GUM uncertainty.
Quantity hypot(const Quantity& a, const Quantity& b);
Quantity abs(const Quantity& x);
Quantity min(const Quantity& a, const Quantity& b);
Quantity max(const Quantity& a, const Quantity& b);

/// Of one term or more.
Quantity mean(const std::vector<Quantity>& terms);
/// The median of three or more has no GUM uncertainty.
Quantity median(const std::vector<Quantity>& terms);
/// offset + Σ weight·term. It is quicker than the same sum written with operators.
Quantity weighted_sum(const std::vector<std::pair<double, Quantity>>& terms, double offset = 0);

}  // namespace gumshoe
