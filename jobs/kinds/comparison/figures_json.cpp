#include "jobs/kinds/comparison/figures_json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/kinds/context.hpp"
#include "jobs/kinds/quantity_json.hpp"
#include "models/quantities/outputs.hpp"

namespace gumshoe::jobs {
namespace {

using Figure = std::optional<double>;

// Every laboratory is in the budget of every other, so whole budgets grow with the square.
constexpr std::size_t kLongestWholeBudget = 100;
constexpr std::size_t kLinesOfLongBudget = 10;

Json product_json(Figure a, Figure b) {
  return a && b ? number_json(*a * *b) : Json();
}

void put_uncertainties(Json& object, Figure u, Figure expanded, const GumResult& gum) {
  object["u"] = number_json(u);
  object["U"] = number_json(expanded);
  // The coverage factor belongs to the propagated u alone.
  const bool propagated = u && gum.u && std::abs(*u - *gum.u) <= 1e-9 * *u;
  object["U_p"] = propagated ? product_json(u, gum.k) : Json();
}

void put_members(Json& object, Json members) {
  for (auto& [key, value] : members.get_ref<Json::object_t&>()) object[key] = std::move(value);
}

void put_quantity(Json& object, const QuantityResult& quantity, const Context& context) {
  const std::size_t lines = quantity.gum.budget.size();
  if (lines <= kLongestWholeBudget) {
    put_members(object, quantity_json(quantity, context));
    return;
  }
  QuantityResult shortened = quantity;
  std::vector<BudgetLine>& budget = shortened.gum.budget;
  std::ranges::stable_sort(budget, std::greater(),
                           [](const BudgetLine& line) { return line.contribution.value_or(0); });
  budget.erase(budget.begin() + kLinesOfLongBudget, budget.end());
  put_members(object, quantity_json(shortened, context));
  object["gum"]["budget_lines_left_out"] = lines - kLinesOfLongBudget;
}

}  // namespace

Json name_json(const std::string& name) {
  return name.empty() ? Json() : Json(name);
}

void put_value(Json& object, const QuantityResult& quantity, const Context& context) {
  const GumResult& gum = quantity.gum;
  object["value"] = number_json(gum.value ? gum.value : quantity.mc.mean.value);
  put_uncertainties(object, models::reported_u(quantity), models::reported_expanded(quantity), gum);
  put_quantity(object, quantity, context);
}

Json equivalence_json(const Equivalence& doe, const Context& context) {
  Json json = json_object(22);
  json["d"] = number_json(doe.d);
  put_uncertainties(json, doe.u, doe.expanded, doe.quantity.gum);
  json["en"] = number_json(doe.en);
  json["U_needed"] = number_json(doe.expanded_needed);
  if (context.wants("gum") || context.wants("mc") || context.wants("exact") ||
      context.wants("validation")) {
    put_quantity(json, doe.quantity, context);
  }
  return json;
}

Json bilateral_json(const BilateralEquivalence& pair, const std::string& first,
                    const std::string& second, const Context& context) {
  Json json = json_object(pair.quantity ? 13 : 8);
  json["first"] = first;
  json["second"] = second;
  json["d"] = number_json(pair.d);
  json["u"] = number_json(pair.u);
  json["U"] = number_json(pair.expanded);
  json["en"] = number_json(pair.en);
  if (pair.u_without_tau) json["u_without_tau"] = number_json(pair.u_without_tau);
  if (pair.quantity) {
    QuantityResult brief = *pair.quantity;
    brief.gum.budget.clear();
    brief.mc.histogram = {};
    put_quantity(json, brief, context);
  }
  return json;
}

Json consistency_json(const std::optional<Consistency>& consistency, const Context& context) {
  const Consistency test = consistency.value_or(Consistency{});
  const auto figure = [&](double number) { return consistency ? number_json(number) : Json(); };
  Json json = json_object(13);
  json["chi2"] = figure(test.chi2);
  json["dof"] = consistency ? Json(test.dof) : Json();
  json["p"] = figure(test.p);
  json["birge"] = figure(test.birge);
  put_estimate(json, "p_mc", test.p_mc);
  put_estimate(json, "p_mc_with_tau", test.p_mc_with_tau);
  const Histogram& histogram = test.birge_histogram;
  if (!histogram.probability.empty() && context.wants("birge_histogram")) {
    json["birge_histogram"] = {{"range", {histogram.range.low, histogram.range.high}},
                               {"probability", histogram.probability}};
  }
  return json;
}

}  // namespace gumshoe::jobs
