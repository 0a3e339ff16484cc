#include "engine/functions/range.hpp"

#include <algorithm>

namespace gumshoe::engine {

Bounds hull(const Bounds& a, const Bounds& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

Bounds magnitude(const Bounds& x) {
  const double low = std::abs(x.low);
  const double high = std::abs(x.high);
  return {x.contains(0) ? 0 : std::min(low, high), std::max(low, high)};
}

Bounds within(const Bounds& x, double low, double high) {
  // Adding zero turns −0 into 0, whose odd negative powers have the other sign.
  return {std::clamp(x.low, low, high) + 0.0, std::clamp(x.high, low, high) + 0.0};
}

Bounds monotone(double (*function)(double), const Bounds& x) {
  const double first = function(x.low);
  const double last = function(x.high);
  return std::isnan(first) || std::isnan(last) ? kAnything : hull({first, first}, {last, last});
}

Bounds monotone(double (*function)(double, double), const Bounds& a, const Bounds& b) {
  Bounds result = {HUGE_VAL, -HUGE_VAL};
  for (const double x : {a.low, a.high}) {
    for (const double y : {b.low, b.high}) {
      const double value = function(x, y);
      if (std::isnan(value)) return kAnything;
      result = hull(result, {value, value});
    }
  }
  return result;
}

Bounds power_range(const Bounds& base, const Bounds& exponent) {
  const auto power = [](double x, double y) { return std::pow(x, y); };
  const double p = exponent.low;
  if (p != exponent.high || p != std::round(p)) {
    return base.low < 0 && p != exponent.high
               ? kAnything
               : monotone(power, within(base, 0, HUGE_VAL), exponent);
  }
  if (std::fmod(p, 2) == 0) return monotone(power, magnitude(base), exponent);
  return p < 0 && base.contains(0) ? kAnything : monotone(power, base, exponent);
}

bool spans_tangent_pole(const Bounds& range) {
  using std::numbers::pi;
  return !range.finite() || std::round(range.low / pi) != std::round(range.high / pi);
}

}  // namespace gumshoe::engine
