#pragma once

#include <cmath>

namespace gumshoe::engine {

/// A value with its first and second derivatives along one direction.
struct Jet {
  Jet(double constant = 0) : value(constant) {}
  Jet(double at, double first_derivative, double second_derivative)
      : value(at), first(first_derivative), second(second_derivative) {}

  /// g(this), from g and its derivatives at `value`.
  [[nodiscard]] Jet through(double g, double g1, double g2) const {
    if (first == 0 && second == 0) return g;
    return {g, g1 * first, g2 * first * first + g1 * second};
  }

  double value;
  double first = 0;
  double second = 0;
};

inline Jet operator+(const Jet& a, const Jet& b) {
  return {a.value + b.value, a.first + b.first, a.second + b.second};
}
inline Jet operator-(const Jet& x) {
  return {-x.value, -x.first, -x.second};
}
inline Jet operator-(const Jet& a, const Jet& b) {
  return a + -b;
}
inline Jet operator*(const Jet& a, const Jet& b) {
  return {a.value * b.value, a.first * b.value + a.value * b.first,
          a.second * b.value + 2 * a.first * b.first + a.value * b.second};
}
inline Jet operator/(const Jet& a, const Jet& b) {
  const double value = a.value / b.value;
  const double first = (a.first - value * b.first) / b.value;
  return {value, first, (a.second - 2 * first * b.first - value * b.second) / b.value};
}

inline Jet sin(const Jet& x) {
  return x.through(std::sin(x.value), std::cos(x.value), -std::sin(x.value));
}
inline Jet cos(const Jet& x) {
  return x.through(std::cos(x.value), -std::sin(x.value), -std::cos(x.value));
}
inline Jet sinh(const Jet& x) {
  return x.through(std::sinh(x.value), std::cosh(x.value), std::sinh(x.value));
}
inline Jet cosh(const Jet& x) {
  return x.through(std::cosh(x.value), std::sinh(x.value), std::cosh(x.value));
}
inline Jet log(const Jet& x) {
  return x.through(std::log(x.value), 1 / x.value, -1 / x.value / x.value);
}
inline Jet pow(const Jet& base, const Jet& exponent) {
  const double p = exponent.value;
  const double value = std::pow(base.value, p);
  if (exponent.first != 0 || exponent.second != 0) {
    return (exponent * log(base)).through(value, value, value);
  }
  const auto term = [&](double factor, double power) {
    return factor == 0 ? 0 : factor * std::pow(base.value, power);
  };
  return base.through(value, term(p, p - 1), term(p * (p - 1), p - 2));
}

}  // namespace gumshoe::engine
