#include "jobs/kinds/model/input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"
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
    case Width::u_or_expanded:
      return {"value", "u", "U", "k", "coverage", "relative_u", "relative_U"};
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
    Keys all = {"readings", "pooled_s"};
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

// The widths of one input.
class Widths {
 public:
  Widths(const Setting& input, double value, const Context& context, InputSurroundings& around)
      : owner_{around.whole_value.value_or(value), input.text_or("unit", "")},
        context_(&context),
        remarks_(&around.remarks) {}

  [[nodiscard]] double of(const Setting& width) const {
    if (!width.key.starts_with("relative_")) return read_width(width, owner_, *context_, *remarks_);
    if (owner_.value == 0) width.fail("a value of zero cannot have a relative uncertainty");
    const double fraction = read_width(width, {1, ""}, *context_, *remarks_);
    if (width.type == Setting::Type::number && width.number() >= 1) {
      remarks_->push_back(width.warning(
          fmt::format("is a fraction, and so {0:g} %: for {1} per cent, write \"{1} %\"",
                      100 * width.number(), width.typed)));
    }
    return fraction * std::abs(owner_.value);
  }

 private:
  WidthOwner owner_;
  const Context* context_;
  std::vector<Warning>* remarks_;
};

double coverage_factor_of(const Setting& input, const Setting& width, double dof) {
  const Setting* k = input.find("k");
  const Setting* coverage = input.find("coverage");
  if (k != nullptr && k->finite_number() <= 0) k->must_be("positive");
  if (coverage == nullptr) {
    if (k == nullptr)
      width.fail("an expanded uncertainty needs its coverage factor 'k', or its 'coverage'");
    return k->number();
  }
  if (k != nullptr)
    k->fail("'k' and 'coverage' both say what U is: give one, and 'k' if it is known");
  if (!(coverage->number() > 0 && coverage->number() < 1))
    coverage->must_be("a probability between 0 and 1, such as 0.95");
  if (!(dof >= 0.2)) input.at("dof").must_be("at least 0.2");
  return engine::coverage_factor(coverage->number(), dof);
}

double standard_uncertainty(const Setting& input, double dof, const Widths& widths) {
  const Setting& width =
      width_setting(input, {"u", "U", "relative_u", "relative_U", "sd"}, "'u', or 'U' with 'k'");
  if (width.key.ends_with("U")) return widths.of(width) / coverage_factor_of(input, width, dof);
  for (const char* key : {"k", "coverage"}) {
    if (!input.has(key)) continue;
    input.at(key).fail(fmt::format(
        "'{}' goes with an expanded uncertainty 'U', and '{}' is a standard one", key, width.key));
  }
  if (width.key != "sd") return widths.of(width);
  if (!(dof > 2))
    input.at("dof").must_be("above 2, or there is no standard deviation: give the scale 'u'");
  return widths.of(width) * std::sqrt(1 - 2 / dof);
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
                                const Context& context, InputSurroundings& around) {
  ShapeParameters p;
  p.dof = shape.shape == Shape::student ? input.at("dof").number()
                                        : input.number_if("dof").value_or(p.dof);
  // Beside a half-width alone the form is a width too, and elsewhere an exact number.
  const bool form_is_width = !shape.form_key.empty() && shape.width == Width::half_width;
  if (!shape.form_key.empty() && shape.width != Width::limits && !form_is_width)
    p.form = input.at(shape.form_key).number();
  if (shape.width == Width::limits || input.has("lower") || input.has("upper")) {
    read_limits(input, shape, context, p);
    return p;
  }
  p.value = context.measured(input.at("value"));
  const Widths widths(input, p.value, context, around);
  if (form_is_width) p.form = widths.of(input.at(shape.form_key));
  if (shape.width == Width::half_width || shape.width == Width::half_width_u_or_limits) {
    const Setting& width = width_setting(
        input, {"half_width", "u", "relative_half_width", "relative_u"},
        shape.width == Width::half_width ? "'half_width'"
                                         : "'half_width' or 'u', or 'lower' and 'upper'");
    p.width = widths.of(width);
    if (width.key.ends_with("u")) p.width /= made(input, shape, {0, 1, p.form}).u();
  } else if (shape.width != Width::none) {
    p.width = standard_uncertainty(input, p.dof, widths);
  }
  return p;
}

// A pooled s comes from earlier work, so one reading is enough (JCGM 100, 4.2.4).
Distribution of_readings(const Setting& input, const Context& context, InputSurroundings& around) {
  const Setting& list = input.at("readings");
  std::vector<double> readings;
  if (around.readings != nullptr) {
    readings = *around.readings;
  } else {
    for (const Setting& item : list.items()) readings.push_back(context.measured(item));
  }
  const Setting* pooled = input.find("pooled_s");
  if (readings.size() < (pooled != nullptr ? 1 : 2))
    list.must_be(pooled != nullptr ? "one or more readings" : "two or more readings");
  if (pooled == nullptr) return at_place(input, [&] { return Distribution::type_a(readings); });
  const double mean = readings.size() == 1
                          ? readings[0]
                          : at_place(input, [&] { return Distribution::type_a(readings).value(); });
  const double u = Widths(input, mean, context, around).of(*pooled) / std::sqrt(readings.size());
  const double dof = input.number_if("dof").value_or(kInfiniteDof);
  return at_place(input, [&] { return Distribution::student(mean, u, dof); });
}

}  // namespace

Keys keys_of(const ShapeDefinition& shape) {
  Keys keys = width_keys(shape.width);
  if (shape.shape == Shape::student) keys.emplace_back("sd");
  if (!shape.form_key.empty()) keys.emplace_back(shape.form_key);
  keys.insert(keys.end(), {"dof", "distribution"});
  return keys;
}

double read_width(const Setting& width, const WidthOwner& owner, const Context& context,
                  std::vector<Warning>& remarks) {
  if (width.type != Setting::Type::text) return context.measured_width(width);
  const WidthFromText read = at_place(width, [&] {
    return read_width_text(width.typed, owner,
                           [&](const PrintedNumber& number, std::size_t offset) {
                             return context.measured(number, "", width.line, width.column + offset);
                           });
  });
  if (!read.remark.empty()) remarks.push_back(width.warning(read.remark));
  return read.width;
}

Distribution read_distribution(const Setting& input, const Context& context,
                               const Keys& other_keys) {
  InputSurroundings none;
  return read_distribution(input, context, other_keys, none);
}

Distribution read_distribution(const Setting& input, const Context& context, const Keys& other_keys,
                               InputSurroundings& surroundings) {
  const bool stated = input.has("distribution");
  if (!stated && input.has("readings")) {
    check_keys(
        input,
        input.has("pooled_s") ? Keys{"readings", "pooled_s", "dof"} : Keys{"readings", "pooled_s"},
        other_keys, "a type A evaluation");
    return of_readings(input, context, surroundings);
  }
  const ShapeDefinition& shape = shape_of(input);
  check_keys(
      input, keys_of(shape), other_keys,
      fmt::format("the {} distribution{}", shape.name, stated ? "" : " (no other is stated)"));
  return made(input, shape, read_parameters(input, shape, context, surroundings));
}

}  // namespace gumshoe::jobs
