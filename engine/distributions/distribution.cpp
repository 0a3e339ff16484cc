#include "gumshoe/distribution.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/distributions/shape.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe {
namespace {

// Below this, the generator's extreme draws overflow a double.
constexpr double kLeastStudentDof = 0.2;

using engine::checked_width;
using engine::definition_of;
using engine::require_parameter;

double checked_finite(std::string_view name, double value) {
  require_parameter(std::isfinite(value), name, value, "a finite number");
  return value;
}

}  // namespace

void engine::require_parameter(bool holds, std::string_view name, double value,
                               std::string_view rule) {
  if (!holds) throw InputError(fmt::format("{} is {}, but it must be {}", name, value, rule));
}

double engine::checked_width(std::string_view name, double value) {
  require_parameter(checked_finite(name, value) >= 0, name, value, "zero or positive");
  return value;
}

double engine::checked_positive_mean(double value) {
  require_parameter(checked_finite("value", value) > 0, "value", value,
                    "positive for this distribution");
  return value;
}

Distribution engine::ShapeDefinition::make(const ShapeParameters& parameters) const {
  const auto [value, u, half_width, form] = figures(parameters);
  return Distribution(shape, value, u, half_width, form).with_dof(parameters.dof);
}

Distribution::Distribution(Shape shape, double value, double u, double half_width, double form)
    : shape_(shape),
      value_(checked_finite("value", value)),
      u_(checked_width("u", u)),
      half_width_(half_width),
      form_(form) {}

Distribution Distribution::normal(double value, double u) {
  return definition_of(Shape::normal).make({value, u});
}

Distribution Distribution::student(double value, double u, double dof) {
  return definition_of(Shape::student).make({value, u, 0, dof});
}

Distribution Distribution::rectangular(double value, double half_width) {
  return definition_of(Shape::rectangular).make({value, half_width});
}

Distribution Distribution::triangular(double value, double half_width) {
  return definition_of(Shape::triangular).make({value, half_width});
}

Distribution Distribution::arcsine(double value, double half_width) {
  return definition_of(Shape::arcsine).make({value, half_width});
}

Distribution Distribution::trapezoidal(double value, double half_width, double beta) {
  return definition_of(Shape::trapezoidal).make({value, half_width, beta});
}

Distribution Distribution::curvilinear_trapezoid(double value, double half_width, double slack) {
  return definition_of(Shape::curvilinear_trapezoid).make({value, half_width, slack});
}

Distribution Distribution::lognormal(double value, double u) {
  return definition_of(Shape::lognormal).make({value, u});
}

Distribution Distribution::gamma(double value, double u) {
  return definition_of(Shape::gamma).make({value, u});
}

Distribution Distribution::exponential(double value) {
  return definition_of(Shape::exponential).make({value});
}

Distribution Distribution::skewed_triangular(double lower, double mode, double upper) {
  require_parameter(lower <= mode && mode <= upper, "mode", mode, "between lower and upper");
  return definition_of(Shape::skewed_triangular)
      .make({lower / 2 + upper / 2, upper / 2 - lower / 2,
             lower < upper ? (mode - lower) / (upper - lower) : 0.5});
}

Distribution Distribution::type_a(std::span<const double> readings) {
  const auto n = static_cast<double>(readings.size());
  require_parameter(n >= 2, "the number of readings", n, "at least 2");
  // Differences from the first reading keep the digits that vary.
  double shift = 0;
  for (const double reading : readings)
    shift += (checked_finite("a reading", reading) - readings[0]) / n;
  double norm = 0;
  for (const double reading : readings) norm = std::hypot(norm, reading - readings[0] - shift);
  return student(readings[0] + shift, norm / std::sqrt(n * (n - 1)), n - 1);
}

Distribution Distribution::with_dof(double dof) const {
  require_parameter(dof > 0, "dof", dof, "positive");
  Distribution result = *this;
  result.dof_ = dof;
  if (shape_ == Shape::student) {
    require_parameter(dof >= kLeastStudentDof, "dof", dof,
                      "at least 0.2 for a Student distribution");
    if (std::isinf(dof)) result.shape_ = Shape::normal;
  }
  return result;
}

Distribution Distribution::error_scaled_by(double factor) const {
  if (definition_of(shape_).sign == engine::Sign::positive) {
    throw InputError(fmt::format("a {} distribution cannot be centred on zero", shape_name()));
  }
  Distribution result = *this;
  result.value_ = 0;
  result.u_ *= checked_width("the factor", factor);
  result.half_width_ *= factor;
  return result;
}

std::string_view Distribution::shape_name() const {
  return definition_of(shape_).name;
}

}  // namespace gumshoe
