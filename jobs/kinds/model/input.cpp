#include "jobs/kinds/model/input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/shape.hpp"
#include "gumshoe/error.hpp"
#include "jobs/kinds/model/names.hpp"

namespace gumshoe::jobs {
namespace {

using engine::ShapeDefinition;
using engine::ShapeParameters;
using engine::Width;
using Shape = Distribution::Shape;
using Keys = std::vector<std::string>;

Keys width_keys(Width width) {
  switch (width) {
    case Width::u_or_expanded: return {"value", "u", "U", "k", "relative_u", "relative_U"};
    case Width::u: return {"value", "u", "relative_u"};
    case Width::half_width_u_or_limits:
      return {"value", "half_width", "u", "lower", "upper", "relative_half_width", "relative_u"};
    case Width::half_width: return {"value", "half_width", "relative_half_width"};
    case Width::limits: return {"lower", "upper"};
    case Width::none: break;
  }
  return {"value"};
}

const ShapeDefinition& shape_of(const Setting& input) {
  const Setting* stated = input.find("distribution");
  if (stated == nullptr)
    return engine::definition_of(input.has("dof") ? Shape::student : Shape::normal);
  Keys names;
  for (const ShapeDefinition& shape : engine::shape_definitions()) names.emplace_back(shape.name);
  const ShapeDefinition& shape = engine::shape_definitions()[stated->choice(names)];
  const bool skewed = shape.shape == Shape::triangular && input.has("mode");
  return skewed ? engine::definition_of(Shape::skewed_triangular) : shape;
}

bool contains(const Keys& keys, const std::string& key) {
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

void check_keys(const Setting& input, Keys own, const Keys& other_keys, const std::string& what) {
  static const Keys any_shape = [] {
    Keys all = {"readings"};
    for (const ShapeDefinition& shape : engine::shape_definitions()) {
      for (std::string& key : keys_of(shape)) all.push_back(std::move(key));
    }
    return all;
  }();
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

// `value` beside limits is most often meant as the likeliest value, and dropping it would not be.
void refuse_value_beside_limits(const Setting& input, const ShapeDefinition& shape) {
  const Setting* value = input.find("value");
  if (value == nullptr) return;
  const double lower = input.at("lower").finite_number();
  const double upper = input.at("upper").finite_number();
  const double midpoint = lower / 2 + upper / 2;
  if (std::abs(value->finite_number() - midpoint) <= 1e-9 * std::abs(upper - lower)) return;
  value->fail(
      fmt::format("'value' is {}, but a {} distribution is symmetric about the midpoint of its "
                  "limits, {:.12g}. "
                  "If {} is the most likely value, write distribution = \"triangular\" with mode = "
                  "{} in place of 'value'",
                  value->typed, shape.name, midpoint, value->typed, value->typed));
}

void read_limits(const Setting& input, const ShapeDefinition& shape, const Context& context,
                 ShapeParameters& p) {
  if (input.has("lower") && input.has("upper")) refuse_value_beside_limits(input, shape);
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
  if (shape.width != Width::limits || shape.form_key.empty()) return;
  const Setting& point = input.at(shape.form_key);
  if (point.finite_number() < lower.number() || point.number() > upper.number()) {
    point.must_be(fmt::format("between lower = {} and upper = {}", lower.typed, upper.typed));
  }
  p.form = p.width > 0
               ? std::clamp(0.5 + (context.measured(point) - p.value) / p.width / 2, 0.0, 1.0)
               : 0.5;
}

// The engine's refusal names the parameter first.
Distribution made(const Setting& input, const ShapeDefinition& shape, const ShapeParameters& p) {
  try {
    return shape.make(p);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    const bool of_form = message.starts_with(std::string(shape.form_key) + " is ");
    (of_form ? input.at(shape.form_key) : input).fail(message);
  }
}

ShapeParameters read_parameters(const Setting& input, const ShapeDefinition& shape,
                                const Context& context) {
  ShapeParameters p;
  p.dof = shape.shape == Shape::student ? input.at("dof").number()
                                        : input.number_if("dof").value_or(p.dof);
  // Beside a half-width alone the form is a width too, and elsewhere an exact number.
  if (!shape.form_key.empty() && shape.width != Width::limits) {
    const Setting& form = input.at(shape.form_key);
    p.form = shape.width == Width::half_width ? context.measured_width(form) : form.number();
  }
  if (shape.width == Width::limits || input.has("lower") || input.has("upper")) {
    read_limits(input, shape, context, p);
    return p;
  }
  p.value = context.measured(input.at("value"));
  if (shape.width == Width::half_width || shape.width == Width::half_width_u_or_limits) {
    const Setting& width = width_setting(
        input, {"half_width", "u", "relative_half_width", "relative_u"},
        shape.width == Width::half_width ? "'half_width'"
                                         : "'half_width' or 'u', or 'lower' and 'upper'");
    p.width = width_of(width, p.value, context);
    if (width.key.ends_with("u")) p.width /= made(input, shape, {0, 1, p.form}).u();
  } else if (shape.width != Width::none) {
    p.width = standard_uncertainty(input, p.value, context);
  }
  return p;
}

}  // namespace

Keys keys_of(const ShapeDefinition& shape) {
  Keys keys = width_keys(shape.width);
  if (!shape.form_key.empty()) keys.emplace_back(shape.form_key);
  keys.insert(keys.end(), {"dof", "distribution"});
  return keys;
}

std::vector<double> read_readings(const Setting& list, const Context& context) {
  if (list.items().size() < 2) list.must_be("two or more readings");
  std::vector<double> readings;
  for (const Setting& item : list.items()) readings.push_back(context.measured(item));
  return readings;
}

Distribution read_distribution(const Setting& input, const Context& context,
                               const Keys& other_keys) {
  const bool stated = input.has("distribution");
  if (!stated && input.has("readings")) {
    check_keys(input, {"readings"}, other_keys, "a type A evaluation");
    const std::vector<double> readings = read_readings(input.at("readings"), context);
    return at_place(input, [&] { return Distribution::type_a(readings); });
  }
  const ShapeDefinition& shape = shape_of(input);
  check_keys(
      input, keys_of(shape), other_keys,
      fmt::format("the {} distribution{}", shape.name, stated ? "" : " (no other is stated)"));
  return made(input, shape, read_parameters(input, shape, context));
}

}  // namespace gumshoe::jobs
