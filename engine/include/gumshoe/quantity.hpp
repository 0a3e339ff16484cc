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

/// An input of a Model, a formula of its inputs, or an exact number.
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
/// The branch not taken may be undefined.
Quantity if_else(const Quantity& condition, const Quantity& then, const Quantity& otherwise);

Quantity pow(const Quantity& base, const Quantity& exponent);
Quantity sqrt(const Quantity& x);
Quantity exp(const Quantity& x);
Quantity log(const Quantity& x);
Quantity log10(const Quantity& x);
Quantity sin(const Quantity& x);
Quantity cos(const Quantity& x);
Quantity tan(const Quantity& x);
Quantity asin(const Quantity& x);
Quantity acos(const Quantity& x);
Quantity atan(const Quantity& x);
Quantity atan2(const Quantity& y, const Quantity& x);
Quantity sinh(const Quantity& x);
Quantity cosh(const Quantity& x);
Quantity tanh(const Quantity& x);
Quantity hypot(const Quantity& a, const Quantity& b);
Quantity abs(const Quantity& x);
Quantity min(const Quantity& a, const Quantity& b);
Quantity max(const Quantity& a, const Quantity& b);
Quantity mean(const std::vector<Quantity>& terms);
/// The median of three or more has no GUM uncertainty.
Quantity median(const std::vector<Quantity>& terms);
/// offset + Σ weight·term, as one node.
Quantity weighted_sum(const std::vector<std::pair<double, Quantity>>& terms, double offset = 0);

}  // namespace gumshoe
