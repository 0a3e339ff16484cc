#include "jobs/kinds/comparison/choice_json.hpp"

#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/figures_json.hpp"
#include "models/comparison/advice.hpp"
#include "models/estimators/statistics.hpp"

namespace gumshoe::jobs {
namespace {

// Correlations and loops are known by the plain sum missing the point's χ².
bool has_plain_chi2(const models::LoopSample& sample, const Json& point) {
  std::vector<double> weights = sample.variances;
  for (double& weight : weights) weight = 1 / weight;
  const double mean = models::weighted_estimate(sample, weights).value;
  double chi2 = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    chi2 += weights[i] * models::square(sample.values[i] - mean);
  return items_at(point, "references").size() == 1 &&
         std::abs(chi2 - number_at(point, "initial_consistency.chi2").value_or(0)) <=
             1e-4 * (chi2 + 1);
}

}  // namespace

void put_side_by_side(Json& point, const SideBySide& side_by_side) {
  Json alternatives = Json::array();
  for (const Alternative& alternative : side_by_side.alternatives) {
    Json& json = alternatives.emplace_back(json_object(9));
    json["reference"] = name_of(alternative.reference);
    json["loop"] = name_json(alternative.loop);
    json["value"] = number_json(alternative.value);
    json["u"] = number_json(alternative.u);
    json["U"] = number_json(alternative.expanded);
    json["tau"] = number_json(alternative.tau);
    put_estimate(json, "coverage", alternative.coverage);
    json["discrepant"] = alternative.discrepant;
  }
  Json refused = Json::array();
  for (const auto& [reference, reason] : side_by_side.refused)
    refused.push_back({{"reference", name_of(reference)}, {"reason", reason}});
  point["alternatives"] = std::move(alternatives);
  point["side_by_side"] = {{"tau", side_by_side.tau}, {"refused", std::move(refused)}};
}

Json advice_json(const Json& point) {
  const std::optional<double> p = number_at(point, "initial_consistency.p");
  std::vector<std::string> by_rule;
  for (const Json* exclusion : items_at(point, "exclusions")) {
    if (text_at(*exclusion, "reason") != "include") by_rule.push_back(text_at(*exclusion, "lab"));
  }
  models::LoopSample sample;
  for (const Json* lab : items_at(point, "labs")) {
    if (!flag_at(*lab, "included") && !models::contains(by_rule, text_at(*lab, "lab"))) continue;
    sample.values.push_back(number_at(*lab, "results.0.value").value_or(0));
    sample.variances.push_back(models::square(number_at(*lab, "results.0.u").value_or(1)));
  }
  if (!p || sample.values.size() < 3) return nullptr;
  const double origin = sample.values[0];
  for (double& value : sample.values) value -= origin;
  Json json = {{"p_homogeneity", *p},
               {"p_symmetry", nullptr},
               {"p_gaussian", nullptr},
               {"reference", nullptr}};
  if (!has_plain_chi2(sample, point)) return json;
  const models::Advice advice =
      models::advise(sample.values, models::standard_uncertainties(sample), *p);
  json["p_symmetry"] = advice.p_symmetry;
  json["p_gaussian"] = number_json(advice.p_gaussian);
  if (advice.reference) json["reference"] = name_of(*advice.reference);
  return json;
}

}  // namespace gumshoe::jobs
