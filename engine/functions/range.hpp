#pragma once

#include <cmath>
#include <numbers>

namespace gumshoe::engine {

/// Limits that no trial of a quantity can pass. They may be wider than the true ones.
struct Bounds {
  double low;
  double high;

  [[nodiscard]] bool contains(double x) const { return low <= x && x <= high; }
  [[nodiscard]] bool finite() const { return std::isfinite(low) && std::isfinite(high); }
};

constexpr Bounds kAnything = {-HUGE_VAL, HUGE_VAL};

/// The least that holds both.
Bounds hull(const Bounds& a, const Bounds& b);
/// Of |x|.
Bounds magnitude(const Bounds& x);
/// The part of x that lies in a function's domain.
Bounds within(const Bounds& x, double low, double high);

/// The range of a function that is monotone in each argument.
Bounds monotone(double (*function)(double), const Bounds& x);
Bounds monotone(double (*function)(double, double), const Bounds& a, const Bounds& b);

Bounds power_range(const Bounds& base, const Bounds& exponent);
/// Whether tan has a pole in the range.
bool spans_tangent_pole(const Bounds& range);

}  // namespace gumshoe::engine
