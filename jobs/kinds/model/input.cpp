#include "jobs/kinds/model/input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

using Shape = Distribution::Shape;
using Keys = std::vector<std::string>;

// In the order of Shape.
const Keys& shape_names() {
  static const Keys names = {"normal",  "student",     "rectangular",           "triangular",
                             "arcsine", "trapezoidal", "curvilinear-trapezoid", "lognormal",
                             "gamma",   "exponential"};
  return names;
}

Keys keys_of(Shape shape) {
  switch (shape) {
    case Shape::normal:
    case Shape::student: return {"value", "u", "U", "k", "relative_u", "relative_U"};
    case Shape::rectangular:
    case Shape::triangular:
    case Shape::arcsine:
      return {"value", "half_width", "u", "lower", "upper", "relative_half_width", "relative_u"};
    case Shape::trapezoidal:
      return {"value", "half_width",          "u",         "lower", "upper",
              "beta",  "relative_half_width", "relative_u"};
    case Shape::curvilinear_trapezoid:
      return {"value", "half_width", "slack", "relative_half_width"};
    case Shape::lognormal:
    case Shape::gamma: return {"value", "u", "relative_u"};
    case Shape::exponential: break;
  }
  return {"value"};
}

bool contains(const Keys& keys, const std::string& key) {
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

void check_keys(const Setting& input, Keys own, const Keys& other_keys, const std::string& what) {
  static const Keys any_shape = {
      "distribution", "value",      "u",          "U",          "k",
      "dof",          "half_width", "lower",      "upper",      "beta",
      "slack",        "readings",   "relative_u", "relative_U", "relative_half_width"};
  for (const Setting& entry : input.entries()) {
    if (contains(own, entry.key) || contains(other_keys, entry.key)) continue;
    if (!contains(any_shape, entry.key)) continue;
    std::string list;
    for (const std::string& key : own) list += (list.empty() ? "" : ", ") + key;
    entry.fail(fmt::format("'{}' does not belong to {}, which takes: {}", entry.key, what, list));
  }
  own.insert(own.end(), other_keys.begin(), other_keys.end());
  input.allow_keys(own);
}

// The one key among `choices` that states how wide the distribution is.
const Setting& width_setting(const Setting& input, const Keys& choices, std::string_view wanted) {
  const Setting* found = nullptr;
  for (const Setting& entry : input.entries()) {
    if (!contains(choices, entry.key)) continue;
    if (found != nullptr) {
      entry.fail(
          fmt::format("'{}' and '{}' both state the width: give one", found->key, entry.key));
    }
    found = &entry;
  }
  if (found == nullptr) input.fail(fmt::format("the uncertainty is missing: give {}", wanted));
  return *found;
}

double width_of(const Setting& width, double value, const Context& context) {
  if (!width.key.starts_with("relative_")) return context.measured_width(width);
  if (value == 0) width.fail("a value of zero cannot have a relative uncertainty");
  return context.measured_width(width) * std::abs(value);
}

double standard_uncertainty(const Setting& input, double value, const Context& context) {
  const Setting& width =
      width_setting(input, {"u", "U", "relative_u", "relative_U"}, "'u', or 'U' with 'k'");
  const Setting* k = input.find("k");
  if (!width.key.ends_with("U")) {
    if (k != nullptr)
      k->fail("'k' goes with an expanded uncertainty 'U', and 'u' is a standard one");
    return width_of(width, value, context);
  }
  if (k == nullptr) width.fail("an expanded uncertainty needs its coverage factor 'k'");
  if (k->finite_number() <= 0) k->must_be("positive");
  return width_of(width, value, context) / k->number();
}

struct Parameters {
  double value = 0;
  double width = 0;  // u, or the half-width of a shape with limits
  double form = 0;   // beta or slack
  double dof = kInfiniteDof;
};

Distribution distribution_of(Shape shape, const Parameters& p) {
  switch (shape) {
    case Shape::normal: return Distribution::normal(p.value, p.width);
    case Shape::student: return Distribution::student(p.value, p.width, p.dof);
    case Shape::rectangular: return Distribution::rectangular(p.value, p.width);
    case Shape::triangular: return Distribution::triangular(p.value, p.width);
    case Shape::arcsine: return Distribution::arcsine(p.value, p.width);
    case Shape::trapezoidal: return Distribution::trapezoidal(p.value, p.width, p.form);
    case Shape::curvilinear_trapezoid:
      return Distribution::curvilinear_trapezoid(p.value, p.width, p.form);
    case Shape::lognormal: return Distribution::lognormal(p.value, p.width);
    case Shape::gamma: return Distribution::gamma(p.value, p.width);
    case Shape::exponential: break;
  }
  return Distribution::exponential(p.value);
}

void read_limits(const Setting& input, const Context& context, Parameters& p) {
  for (const char* key : {"value", "half_width", "u", "relative_half_width", "relative_u"}) {
    if (const Setting* extra = input.find(key)) {
      extra->fail(fmt::format("'lower' and 'upper' already say all: leave out '{}' or them", key));
    }
  }
  const Setting& lower = input.at("lower");
  const Setting& upper = input.at("upper");
  if (upper.finite_number() < lower.finite_number()) {
    upper.must_be(fmt::format("no less than lower = {}", lower.typed));
  }
  p.value = context.measured(lower) / 2 + context.measured(upper) / 2;
  p.width = std::abs(context.measured(upper) / 2 - context.measured(lower) / 2);
}

Parameters read_parameters(const Setting& input, Shape shape, const Context& context) {
  Parameters p;
  p.dof =
      shape == Shape::student ? input.at("dof").number() : input.number_if("dof").value_or(p.dof);
  if (shape == Shape::trapezoidal) {
    p.form = input.at("beta").number();
    if (p.form < 0 || p.form > 1) input.at("beta").must_be("between 0 and 1");
  }
  if (shape == Shape::curvilinear_trapezoid) p.form = context.measured_width(input.at("slack"));
  if (input.has("lower") || input.has("upper")) {
    read_limits(input, context, p);
    return p;
  }
  p.value = context.measured(input.at("value"));
  if (contains(keys_of(shape), "half_width")) {
    const bool takes_u = shape != Shape::curvilinear_trapezoid;
    const Setting& width =
        width_setting(input, {"half_width", "u", "relative_half_width", "relative_u"},
                      takes_u ? "'half_width' or 'u', or 'lower' and 'upper'" : "'half_width'");
    p.width = width_of(width, p.value, context);
    if (width.key.ends_with("u")) p.width /= distribution_of(shape, {0, 1, p.form}).u();
  } else if (shape != Shape::exponential) {
    p.width = standard_uncertainty(input, p.value, context);
  }
  return p;
}

}  // namespace

std::vector<double> read_readings(const Setting& list, const Context& context) {
  if (list.items().size() < 2) list.must_be("two or more readings");
  std::vector<double> readings;
  for (const Setting& item : list.items()) readings.push_back(context.measured(item));
  return readings;
}

Distribution read_distribution(const Setting& input, const Context& context,
                               const Keys& other_keys) {
  const Setting* stated = input.find("distribution");
  const Setting* readings = stated == nullptr ? input.find("readings") : nullptr;
  Shape shape = input.has("dof") ? Shape::student : Shape::normal;
  if (stated != nullptr) shape = static_cast<Shape>(stated->choice(shape_names()));
  std::vector<double> values;
  Parameters parameters;
  if (readings != nullptr) {
    check_keys(input, {"readings"}, other_keys, "a type A evaluation");
    values = read_readings(*readings, context);
  } else {
    Keys keys = keys_of(shape);
    keys.insert(keys.end(), {"dof", "distribution"});
    check_keys(input, keys, other_keys,
               fmt::format("the {} distribution{}", shape_names()[static_cast<std::size_t>(shape)],
                           stated == nullptr ? " (no other is stated)" : ""));
    parameters = read_parameters(input, shape, context);
  }
  try {
    if (readings != nullptr) return Distribution::type_a(values);
    return distribution_of(shape, parameters).with_dof(parameters.dof);
  } catch (const InputError& error) {
    input.fail(error.what());
  }
}

}  // namespace gumshoe::jobs
