#include "app/output/json.hpp"

#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "app/output/csv.hpp"
#include "app/output/rounding.hpp"
#include "app/scenario/context.hpp"

namespace gumshoe::app {
namespace {

Json pair_json(Figure low, Figure high) {
  if (!low && !high) return nullptr;
  return Json::array({number_json(low), number_json(high)});
}

Json budget_json(const std::vector<BudgetLine>& budget) {
  Json lines = Json::array();
  for (const BudgetLine& line : budget) {
    Json& entry = lines.emplace_back(json_object(9));
    entry["input"] = line.input;
    entry["sensitivity"] = number_json(line.sensitivity);
    entry["contribution"] = number_json(line.contribution);
    entry["share"] = number_json(line.share);
    entry["distribution"] = line.distribution.shape_name();
    entry["value"] = line.distribution.value();
    entry["u"] = line.distribution.u();
    entry["dof"] = number_json(line.distribution.dof());
  }
  return lines;
}

Json gum_json(const GumResult& gum, const Context& context) {
  Json json = json_object(7);
  json["value"] = number_json(gum.value);
  json["u"] = number_json(gum.u);
  json["dof"] = number_json(gum.dof);
  json["k"] = number_json(gum.k);
  if (context.wants("interval")) {
    json["interval"] = gum.interval ? pair_json(gum.interval->low, gum.interval->high) : Json();
  }
  if (context.wants("u_second_order")) json["u_second_order"] = number_json(gum.u_second_order);
  if (context.wants("budget")) json["budget"] = budget_json(gum.budget);
  return json;
}

Json figures_json(const MonteCarloResult& mc, Figure Estimate::*part) {
  Json json = json_object(8);
  json["mean"] = number_json(mc.mean.*part);
  json["u"] = number_json(mc.u.*part);
  json["median"] = number_json(mc.median.*part);
  json["interval"] = pair_json(mc.interval.low.*part, mc.interval.high.*part);
  json["shortest"] = pair_json(mc.shortest.low.*part, mc.shortest.high.*part);
  return json;
}

Json monte_carlo_json(const MonteCarloResult& mc, const Context& context) {
  Json json = figures_json(mc, &Estimate::value);
  json["se"] = figures_json(mc, &Estimate::se);
  json["non_finite"] = context.simulator().samples() ? Json(mc.non_finite) : Json();
  if (!context.wants("histogram")) return json;
  Json& histogram = json["histogram"];
  if (!mc.histogram.probability.empty()) {
    histogram["range"] = pair_json(mc.histogram.range.low, mc.histogram.range.high);
    histogram["probability"] = mc.histogram.probability;
  }
  return json;
}

Json validation_json(const Validation& validation, const Context& context) {
  Json json = json_object(4);
  json["tolerance"] = number_json(validation.tolerance);
  json["d_low"] = number_json(validation.d_low);
  json["d_high"] = number_json(validation.d_high);
  json["verdict"] = context.simulator().samples() ? Json(verdict_name(validation.verdict)) : Json();
  return json;
}

const Json* step_into(const Json& json, std::string_view step) {
  if (json.is_object()) {
    for (const auto& [key, value] : json.get_ref<const Json::object_t&>()) {
      if (key == step) return &value;
    }
  }
  std::size_t index = 0;
  const bool is_index =
      std::from_chars(step.data(), step.data() + step.size(), index).ec == std::errc();
  return json.is_array() && is_index && index < json.size() ? &json[index] : nullptr;
}

}  // namespace

Json json_object(std::size_t keys) {
  Json json = Json::object();
  json.get_ref<Json::object_t&>().reserve(keys);
  return json;
}

Json number_json(Figure number) {
  // Adding zero turns −0 into 0.
  return number && std::isfinite(*number) ? Json(*number + 0.0) : Json();
}

void put_estimate(Json& object, const std::string& key, const Estimate& estimate) {
  object[key] = number_json(estimate.value);
  object[key + "_se"] = number_json(estimate.se);
}

Json quantity_json(const QuantityResult& quantity, const Context& context) {
  Json json = json_object(8);
  json["gum"] = gum_json(quantity.gum, context);
  if (context.wants("mc")) json["mc"] = monte_carlo_json(quantity.mc, context);
  if (context.wants("validation")) {
    json["validation"] = validation_json(quantity.validation, context);
  }
  return json;
}

Json event_json(const EventResult& event) {
  Json json = json_object(5);
  json["probability"] = number_json(event.probability.value);
  json["se"] = number_json(event.probability.se);
  json["non_finite"] =
      event.probability.value || event.non_finite > 0 ? Json(event.non_finite) : Json();
  return json;
}

const Json& json_at(const Json& json, std::string_view path) {
  static const Json nothing;
  const Json* at = &json;
  while (at != nullptr && !path.empty()) {
    const std::size_t dot = path.find('.');
    at = step_into(*at, path.substr(0, dot));
    path.remove_prefix(dot == std::string_view::npos ? path.size() : dot + 1);
  }
  return at != nullptr ? *at : nothing;
}

Figure number_at(const Json& json, std::string_view path) {
  const Json& found = json_at(json, path);
  return found.is_number() ? Figure(found.get<double>()) : std::nullopt;
}

std::string text_at(const Json& json, std::string_view path) {
  const Json& found = json_at(json, path);
  return found.is_string() ? found.get<std::string>() : "";
}

Field field_at(const Json& json, std::string_view path) {
  const Json& found = json_at(json, path);
  if (found.is_number()) return found.get<double>();
  if (found.is_string()) return found.get<std::string>();
  if (found.is_boolean()) return found.get<bool>() ? "yes" : "no";
  return {};
}

}  // namespace gumshoe::app
