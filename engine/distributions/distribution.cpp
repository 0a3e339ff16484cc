#include "gumshoe/distribution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "gumshoe/error.hpp"

namespace gumshoe {
namespace {

// Below this, the generator's extreme draws overflow a double.
constexpr double kLeastStudentDof = 0.2;

void require(bool holds, std::string_view name, double value, std::string_view rule) {
  if (!holds) throw InputError(fmt::format("{} is {}, but it must be {}", name, value, rule));
}

double finite(std::string_view name, double value) {
  require(std::isfinite(value), name, value, "a finite number");
  return value;
}

double width(std::string_view name, double value) {
  require(finite(name, value) >= 0, name, value, "zero or positive");
  return value;
}

double positive_mean(double value) {
  require(finite("value", value) > 0, "value", value, "positive for this distribution");
  return value;
}

}  // namespace

Distribution::Distribution(Shape shape, double value, double u, double half_width, double form)
    : shape_(shape),
      value_(finite("value", value)),
      u_(width("u", u)),
      half_width_(half_width),
      form_(form) {}

Distribution Distribution::normal(double value, double u) {
  return {Shape::normal, value, u};
}

Distribution Distribution::student(double value, double u, double dof) {
  return Distribution(Shape::student, value, u).with_dof(dof);
}

Distribution Distribution::rectangular(double value, double half_width) {
  return {Shape::rectangular, value, width("half_width", half_width) / std::sqrt(3.0), half_width};
}

Distribution Distribution::triangular(double value, double half_width) {
  return {Shape::triangular, value, width("half_width", half_width) / std::sqrt(6.0), half_width};
}

Distribution Distribution::arcsine(double value, double half_width) {
  return {Shape::arcsine, value, width("half_width", half_width) / std::sqrt(2.0), half_width};
}

Distribution Distribution::trapezoidal(double value, double half_width, double beta) {
  require(beta >= 0 && beta <= 1, "beta", beta, "between 0 and 1");
  const double u = width("half_width", half_width) * std::sqrt((1 + beta * beta) / 6);
  return {Shape::trapezoidal, value, u, half_width, beta};
}

Distribution Distribution::curvilinear_trapezoid(double value, double half_width, double slack) {
  require(width("slack", slack) <= width("half_width", half_width), "slack", slack,
          "no larger than half_width");
  return {Shape::curvilinear_trapezoid, value, std::hypot(half_width / std::sqrt(3.0), slack / 3),
          half_width, half_width > 0 ? slack / half_width : 0};
}

Distribution Distribution::lognormal(double value, double u) {
  return {Shape::lognormal, positive_mean(value), u};
}

Distribution Distribution::gamma(double value, double u) {
  return {Shape::gamma, positive_mean(value), u};
}

Distribution Distribution::exponential(double value) {
  return {Shape::exponential, positive_mean(value), value};
}

Distribution Distribution::type_a(std::span<const double> readings) {
  const auto n = static_cast<double>(readings.size());
  require(n >= 2, "the number of readings", n, "at least 2");
  // Differences from the first reading keep the digits that vary.
  double shift = 0;
  for (const double reading : readings) shift += (finite("a reading", reading) - readings[0]) / n;
  double norm = 0;
  for (const double reading : readings) norm = std::hypot(norm, reading - readings[0] - shift);
  return student(readings[0] + shift, norm / std::sqrt(n * (n - 1)), n - 1);
}

Distribution Distribution::with_dof(double dof) const {
  require(dof > 0, "dof", dof, "positive");
  Distribution result = *this;
  result.dof_ = dof;
  if (shape_ == Shape::student) {
    require(dof >= kLeastStudentDof, "dof", dof, "at least 0.2 for a Student distribution");
    if (std::isinf(dof)) result.shape_ = Shape::normal;
  }
  return result;
}

Distribution Distribution::error_scaled_by(double factor) const {
  if (shape_ == Shape::lognormal || shape_ == Shape::gamma || shape_ == Shape::exponential) {
    throw InputError(fmt::format("a {} distribution cannot be centred on zero", shape_name()));
  }
  Distribution result = *this;
  result.value_ = 0;
  result.u_ *= width("the factor", factor);
  result.half_width_ *= factor;
  return result;
}

std::string_view Distribution::shape_name() const {
  static constexpr std::array<std::string_view, 10> kNames = {
      "normal",  "student",     "rectangular",           "triangular",
      "arcsine", "trapezoidal", "curvilinear-trapezoid", "lognormal",
      "gamma",   "exponential"};
  return kNames.at(static_cast<std::size_t>(shape_));
}

}  // namespace gumshoe
