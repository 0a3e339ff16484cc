#include "jobs/kinds/quantity_json.hpp"

#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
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
  Json json = json_object(8);
  json["value"] = number_json(gum.value);
  json["u"] = number_json(gum.u);
  json["dof"] = number_json(gum.dof);
  json["k"] = number_json(gum.k);
  json["U_p"] = gum.k && gum.u ? number_json(*gum.k * *gum.u) : Json();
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

Json sobol_json(const std::vector<SobolLine>& budget) {
  Json lines;
  for (const SobolLine& line : budget) {
    Json& entry = lines.emplace_back(json_object(6));
    entry["input"] = join(line.inputs, ", ");
    entry["inputs"] = line.inputs;
    put_estimate(entry, "first_order", line.first_order);
    put_estimate(entry, "total", line.total);
  }
  return lines;
}

Json exact_json(const std::optional<ExactResult>& exact) {
  if (!exact) return nullptr;
  Json json = json_object(6);
  json["mean"] = number_json(exact->mean);
  json["u"] = number_json(exact->u);
  json["median"] = exact->median;
  json["interval"] = pair_json(exact->interval.low, exact->interval.high);
  json["error"] = exact->error;
  json["agrees_with_trials"] = exact->agrees_with_trials;
  return json;
}

Json monte_carlo_json(const MonteCarloResult& mc, const Context& context) {
  Json json = figures_json(mc, &Estimate::value);
  json["se"] = figures_json(mc, &Estimate::se);
  json["non_finite"] = context.simulator().samples() ? Json(mc.non_finite) : Json();
  if (context.wants("budget")) json["budget"] = sobol_json(mc.budget);
  if (!context.wants("histogram")) return json;
  Json& histogram = json["histogram"];
  if (!mc.histogram.probability.empty()) {
    histogram["range"] = pair_json(mc.histogram.range.low, mc.histogram.range.high);
    histogram["probability"] = mc.histogram.probability;
  }
  return json;
}

Json validation_json(const Validation& validation, const Context& context) {
  Json json = json_object(5);
  json["tolerance"] = number_json(validation.tolerance);
  json["d_low"] = number_json(validation.d_low);
  json["d_high"] = number_json(validation.d_high);
  json["verdict"] = context.simulator().samples() ? Json(verdict_name(validation.verdict)) : Json();
  const char* basis = validation.basis == Validation::Basis::exact ? "exact" : "monte-carlo";
  json["basis"] = context.simulator().samples() ? Json(basis) : Json();
  return json;
}

}  // namespace

Json quantity_json(const QuantityResult& quantity, const Context& context) {
  Json json = json_object(8);
  json["gum"] = gum_json(quantity.gum, context);
  if (context.wants("mc")) json["mc"] = monte_carlo_json(quantity.mc, context);
  if (context.wants("exact")) json["exact"] = exact_json(quantity.exact);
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

}  // namespace gumshoe::jobs
