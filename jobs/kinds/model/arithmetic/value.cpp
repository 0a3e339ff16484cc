#include "jobs/kinds/model/arithmetic/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/graph/graph.hpp"
#include "gumshoe/error.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

Value times(const Value& a, const Value& b) {
  if (a.im && b.im) return {a.re * b.re - *a.im * *b.im, a.re * *b.im + *a.im * b.re};
  if (a.im) return {a.re * b.re, *a.im * b.re};
  return b.im ? times(b, a) : Value{a.re * b.re};
}

Value over(const Value& a, const Value& b) {
  if (!b.im) return {a.re / b.re, a.im.value_or(0) / b.re};
  return over(times(a, {b.re, -*b.im}), {b.re * b.re + *b.im * *b.im});
}

Value from_polar(const Quantity& modulus, const Quantity& angle) {
  return {modulus * cos(angle), modulus * sin(angle)};
}

Quantity modulus_of(const Value& z) {
  return hypot(z.re, z.im.value_or(0));
}

Quantity angle_of(const Value& z) {
  return atan2(z.im.value_or(0), z.re);
}

Value exponential_of(const Value& z) {
  return from_polar(exp(z.re), z.im.value_or(0));
}

Value logarithm_of(const Value& z) {
  return {log(modulus_of(z)), angle_of(z)};
}

// A whole power is a product, which has no cut and is smooth at zero.
Value power_of(const Value& base, const Value& exponent) {
  const bool exact = !exponent.im && !engine::Access::graph(exponent.re);
  const double n = engine::Access::exact(exponent.re);
  if (!exact || n != std::round(n) || std::abs(n) > 64)
    return exponential_of(times(exponent, logarithm_of(base)));
  if (n == 0) return {1, 0};
  Value product = base;
  for (int count = 1; count < std::abs(n); ++count) product = times(product, base);
  return n > 0 ? product : over({1}, product);
}

// For a function that is linear in its arguments, from the first that is no condition.
Value part_by_part(const Function& function, const std::vector<Value>& x, std::size_t first) {
  std::vector<Quantity> re;
  std::vector<Quantity> im;
  for (const Value& z : x) {
    im.push_back(re.size() < first ? z.re : z.im.value_or(0));
    re.push_back(z.re);
  }
  return {function.apply(re), function.apply(im)};
}

}  // namespace

Value apply_to_values(const Function& function, const std::vector<Value>& arguments) {
  const std::string_view name = function.name;
  const Value& z = arguments[0];
  const Value& w = arguments.back();
  if (std::ranges::none_of(arguments, [](const Value& x) { return x.im.has_value(); })) {
    if (name == "complex") return {z.re, w.re};
    if (name == "polar") return from_polar(z.re, w.re);
    std::vector<Quantity> reals;
    reals.reserve(arguments.size());
    for (const Value& x : arguments) reals.push_back(x.re);
    return {function.apply(reals)};
  }
  if (name == "+" || name == "-" || name == "-x" || name == "mean")
    return part_by_part(function, arguments, 0);
  if (name == "if" && !z.im) return part_by_part(function, arguments, 1);
  if (name == "*") return times(z, w);
  if (name == "/") return over(z, w);
  if (name == "^") return power_of(z, w);
  if (name == "real") return {z.re};
  if (name == "imag") return {z.im.value_or(0)};
  if (name == "conj") return {z.re, -z.im.value_or(0)};
  if (name == "abs") return {modulus_of(z)};
  if (name == "arg") return {angle_of(z)};
  if (name == "sqrt") return from_polar(sqrt(modulus_of(z)), angle_of(z) / 2);
  if (name == "exp") return exponential_of(z);
  if (name == "log") return logarithm_of(z);
  throw InputError(fmt::format(
      "'{}' takes no complex argument: use real(), imag(), abs() or arg() of it", name));
}

Value rescaled(Value x, double factor, double shift) {
  if (factor != 1) x = times(x, {factor});
  if (shift != 0) x.re = x.re + shift;
  return x;
}

}  // namespace gumshoe::jobs
