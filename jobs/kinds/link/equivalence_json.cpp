#include "jobs/kinds/link/equivalence_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/figures_json.hpp"
#include "models/common.hpp"

namespace gumshoe::jobs {
namespace {

template <class Figures>
void put_equivalence(Json& json, const Figures& figures) {
  json["d"] = number_json(figures.d);
  json["u"] = number_json(figures.u);
  json["U"] = number_json(figures.expanded);
  json["en"] = number_json(figures.en);
  json["discrepant"] = figures.en ? Json(models::is_discrepant(*figures.en)) : Json();
}

bool links_in(const LinkResult& result, const std::string& lab) {
  return std::ranges::count(result.linking_labs, lab, &LinkingLab::lab) > 0;
}

}  // namespace

Json equivalence_table_json(const LinkScenario& scenario, const LinkPoint& point,
                            std::span<const LinkResult> results) {
  Json labs = Json::array();
  const auto add_row = [&](const std::string& lab, const std::string& comparison,
                           const Equivalence& doe, bool linking) {
    Json& json = labs.emplace_back(json_object(8));
    json["lab"] = lab;
    json["comparison"] = comparison;
    put_equivalence(json, doe);
    json["linking"] = linking;
  };
  for (std::size_t i = 0; results[0].cipm && i < results[0].cipm->labs.size(); ++i) {
    const LabResult& lab = results[0].cipm->labs[i];
    add_row(lab.lab, scenario.cipm_name, lab.doe,
            std::ranges::any_of(results, [&](const auto& one) { return links_in(one, lab.lab); }));
  }
  for (std::size_t k = 0; k < results.size(); ++k) {
    for (std::size_t i = 0; i < results[k].linked_does.size(); ++i) {
      const std::string& lab = results[k].regional->labs[i].lab;
      add_row(lab, point.regionals[k].name, results[k].linked_does[i], links_in(results[k], lab));
    }
  }
  Json pairs = Json::array();
  for (const BilateralEquivalence& pair : results[0].equivalence_pairs) {
    Json& json = pairs.emplace_back(json_object(7));
    json["first"] = pair.first;
    json["second"] = pair.second;
    put_equivalence(json, pair);
  }
  Json json = json_object(3);
  json["unit"] = name_json(scenario.cipm_name.empty() ? scenario.unit : scenario.cipm_unit);
  json["labs"] = std::move(labs);
  json["bilateral"] = std::move(pairs);
  return json;
}

}  // namespace gumshoe::jobs
