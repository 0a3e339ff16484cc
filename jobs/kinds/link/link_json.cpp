#include "jobs/kinds/link/link_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/figures_json.hpp"
#include "jobs/kinds/comparison/point_json.hpp"
#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/kinds/link/procedure_json.hpp"
#include "jobs/kinds/quantity_json.hpp"
#include "models/link/linking_labs.hpp"

namespace gumshoe::jobs {
namespace {

struct BirgeModel {
  const char* name;
  Estimate BirgeProbability::*probability;
};

constexpr std::array<BirgeModel, 3> kBirgeModels{{{"gaussian", &BirgeProbability::gaussian},
                                                  {"redrawn", &BirgeProbability::redrawn},
                                                  {"student", &BirgeProbability::student}}};

Json probability_json(const Estimate& estimate) {
  return event_json({.probability = estimate});
}

Json birge_json(const BirgeProbability& birge) {
  Json json = json_object(5);
  json["threshold"] = number_json(birge.threshold);
  json["analytic"] = number_json(birge.analytic);
  for (const BirgeModel& model : kBirgeModels) {
    json[model.name] = probability_json(birge.*model.probability);
  }
  return json;
}

Json test_json(const std::optional<TTest>& test) {
  if (!test) return nullptr;
  Json json = json_object(3);
  json["t"] = number_json(test->t);
  json["dof"] = number_json(test->dof);
  json["p"] = number_json(test->p);
  return json;
}

Json linking_labs_json(const std::vector<LinkingLab>& labs) {
  Json list = Json::array();
  for (const LinkingLab& lab : labs) {
    Json& json = list.emplace_back(json_object(9));
    json["lab"] = lab.lab;
    json["d_cipm"] = number_json(lab.d_cipm);
    json["d_regional"] = number_json(lab.d_regional);
    json["difference"] = number_json(lab.difference);
    json["u"] = number_json(lab.u);
    json["dof"] = number_json(lab.dof);
    json["weight"] = number_json(lab.weight);
    json["u_transfer"] = number_json(lab.u_transfer);
    json["transfer_dof"] = number_json(lab.transfer_dof);
  }
  return list;
}

Json correlations_json(const Link& link, const LinkResult& result, bool as_drawn) {
  Json json = Json::object();
  for (const LinkingLab& lab : result.linking_labs) {
    const auto own = link.true_lab_correlations.find(lab.lab);
    std::optional<double> r = models::stated_correlation(link, lab.lab);
    if (as_drawn && link.true_lab_correlation) r = link.true_lab_correlation;
    if (as_drawn && own != link.true_lab_correlations.end()) r = own->second;
    if (r && lab.u_transfer) json[lab.lab] = *r;
  }
  return json;
}

Json bilaterals_json(const LinkResult& result, const std::optional<ComparisonResult>& cipm,
                     const Context& context) {
  Json list = Json::array();
  if (!result.regional || !cipm) return list;
  for (const BilateralEquivalence& pair : result.bilateral) {
    list.push_back(bilateral_json(pair, result.regional->labs[pair.first].lab,
                                  cipm->labs[pair.second].lab, context));
  }
  return list;
}

Json link_json(const Link& link, const LinkResult& result, const Context& context) {
  Json json = json_object(44);
  json["method"] = name_of(link.method);
  json["form"] = name_of(link.form);
  put_value(json, result.link, context);
  const std::optional<double> u = number_at(json, "u");
  json["factor"] = number_json(result.factor);
  json["u_factor"] = result.factor && u ? number_json(*result.factor * *u) : Json();
  json["birge"] = result.consistency ? number_json(result.consistency->birge) : Json();
  json["u_added"] = number_json(result.u_added);
  json["u_external"] = number_json(result.u_external);
  json["u_excess"] = number_json(result.u_excess);
  json["external_uncertainty"] = link.external_uncertainty;
  json["applied"] = result.applied;
  json["link_uncertainty"] = link.link_uncertainty;
  json["keep_cipm_doe"] = link.keep_cipm_doe;
  json["lab_correlation"] =
      number_json(link.lab_correlations.empty() ? link.lab_correlation : std::nullopt);
  json["lab_correlations"] = correlations_json(link, result, false);
  json["true_lab_correlations"] = correlations_json(link, result, true);
  json["significance"] = link.significance;
  json["labs"] = linking_labs_json(result.linking_labs);
  json["mean_cipm"] = number_json(result.mean_cipm);
  json["mean_regional"] = number_json(result.mean_regional);
  json["consistency"] = consistency_json(result.consistency, context);
  json["birge_probability"] =
      result.birge_probability ? birge_json(*result.birge_probability) : Json();
  json["t_internal"] = test_json(result.t_internal);
  json["t_external"] = test_json(result.t_external);
  return json;
}

void mark_linking(Json& point, const Link& link, const LinkResult& result) {
  // A given link has no ℓₖ, but may still say who linked.
  std::vector<std::string> linking = link.given ? link.linking_labs : std::vector<std::string>();
  for (const LinkingLab& lab : result.linking_labs) linking.push_back(lab.lab);
  for (Json& lab : point["labs"]) lab["linking"] = contains(linking, text_at(lab, "lab"));
}

}  // namespace

Json link_point_json(const LinkPoint& point, const RegionalPoint& regional,
                     const LinkResult& result, const std::optional<ComparisonResult>& cipm,
                     const Context& context) {
  const Link& link = *regional.link;
  const bool has_regional = regional.point && result.regional;
  Json json = has_regional ? point_json(*regional.point, *result.regional, context)
                           : point_json({{.name = point.name, .procedure = false}}, {}, context);
  if (!has_regional) json["method"] = nullptr;
  for (std::size_t i = 0; i < result.linked_references.size(); ++i) {
    Json& linked = json["references"][i]["linked"] = json_object(16);
    put_value(linked, result.linked_references[i], context);
  }
  for (std::size_t i = 0; i < result.linked_does.size(); ++i) {
    json["labs"][i]["linked_doe"] = equivalence_json(result.linked_does[i], context);
  }
  mark_linking(json, link, result);
  json["link"] = link_json(link, result, context);
  json["link"]["bilateral"] = bilaterals_json(result, cipm, context);
  put_link_procedure(json, link, result, context);
  if (point.cipm && cipm && context.wants("cipm")) {
    json["cipm"] = point_json(*point.cipm, *cipm, context);
    json["cipm"]["published"] = link.published.has_value();
    mark_linking(json["cipm"], link, result);
  }
  return json;
}

void put_birge_events(Json& events, const LinkResult& result, const std::string& point) {
  if (!result.birge_probability) return;
  const BirgeProbability& birge = *result.birge_probability;
  for (const BirgeModel& model : kBirgeModels) {
    const std::string name = fmt::format("{}{}R_B > {:.3g}, {}", point, point.empty() ? "" : ": ",
                                         birge.threshold, model.name);
    events[name] = probability_json(birge.*model.probability);
  }
}

}  // namespace gumshoe::jobs
