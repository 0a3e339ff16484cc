#include "jobs/kinds/comparison/point_json.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/choice_json.hpp"
#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/figures_json.hpp"
#include "jobs/kinds/comparison/standard_json.hpp"

namespace gumshoe::jobs {
namespace {

Json date_json(std::optional<double> day, double epoch) {
  if (!day) return nullptr;
  const std::chrono::days since_1970(std::lround(std::floor(*day + epoch)));
  const std::chrono::year_month_day date{std::chrono::sys_days(since_1970)};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
}

Json method_json(const Comparison& comparison) {
  Json json = json_object(14);
  json["reference"] = name_of(comparison.reference);
  json["reference_uncertainty"] = comparison.use_scatter     ? "scatter"
                                  : comparison.knapp_hartung ? "knapp-hartung"
                                                             : "propagated";
  json["exclude"] = name_of(comparison.exclusion);
  json["exclude_only_if_inconsistent"] = comparison.exclude_only_if_inconsistent;
  json["mad_factor"] = comparison.mad_factor;
  json["significance"] = comparison.significance;
  json["pilot"] = name_json(comparison.pilot);
  json["lab_correlation"] = number_json(comparison.lab_correlation);
  json["loop_covariance"] = name_of(comparison.loop_covariance);
  if (models::definition_of(comparison.reference).posterior != nullptr)
    json["mean_prior"] = name_of(comparison.reference_settings.mean_prior);
  json["simulated"] = comparison.simulated;
  json["correction_dof"] = number_json(comparison.standard.correction_dof);
  return json;
}

Json drift_json(const DriftLine& line, double epoch) {
  Json json = json_object(12);
  json["applied"] = line.applied;
  json["epoch"] = date_json(0, epoch);
  json["intercept"] = number_json(line.intercept);
  json["u_intercept"] = number_json(line.u_intercept);
  json["slope"] = number_json(line.slope);
  json["u_slope"] = number_json(line.u_slope);
  json["s"] = number_json(line.s);
  json["dof"] = number_json(line.dof);
  json["t"] = number_json(line.t);
  json["p"] = number_json(line.p);
  json["mean_day"] = number_json(line.mean_day);
  return json;
}

Json readings_json(const std::vector<PilotReading>& readings, double epoch) {
  Json list = Json::array();
  for (const PilotReading& reading : readings) {
    Json& json = list.emplace_back(json_object(4));
    json["date"] = date_json(reading.day, epoch);
    json["day"] = number_json(reading.day);
    json["value"] = number_json(reading.value);
    json["corrected"] = number_json(reading.corrected);
    if (reading.fitted) json["fitted"] = number_json(reading.fitted);
  }
  return list;
}

Json reference_json(const LoopResult& loop, const ComparisonPoint& point, const Context& context) {
  Json json = json_object(20);
  json["loop"] = name_json(loop.loop);
  put_value(json, loop.reference, context);
  if (loop.replaced) {
    json["u"] = number_json(loop.replaced->u);
    json["U"] = number_json(loop.replaced->expanded);
    json["U_p"] = number_json(loop.replaced->at_coverage);
  }
  if (const std::optional<Posterior>& posterior = loop.posterior) {
    json["posterior"] = {{"interval", {posterior->interval.low, posterior->interval.high}},
                         {"tau_mean", posterior->tau_mean},
                         {"tau_median", posterior->tau_median}};
  }
  if (!loop.parameters.empty()) {
    Json& parameters = json["parameters"];
    for (const char* key : {"cutoff", "s", "S", "alpha", "tau_prior", "sigma_prior"})
      parameters[key] = nullptr;
    for (const auto& [key, value] : loop.parameters) parameters[key] = number_json(value);
  }
  json["u_scatter"] = number_json(loop.u_scatter);
  json["scatter_dof"] = number_json(loop.scatter_dof);
  const bool estimated = models::definition_of(point.comparison.reference).estimated();
  json["results_included"] = estimated ? Json(loop.included) : Json();
  json["instability"] = number_json(loop.instability);
  json["instability_dof"] = number_json(loop.instability_dof);
  json["drift"] = loop.drift ? drift_json(*loop.drift, point.epoch) : Json();
  if (context.wants("pilot_readings")) {
    json["pilot_readings"] = readings_json(loop.pilot_readings, point.epoch);
  }
  return json;
}

// The pilot's line at the date of a result, if results are corrected for drift.
Json line_json(const EntryResult& entry, const std::vector<LoopResult>& loops) {
  for (const LoopResult& loop : loops) {
    if (loop.loop != entry.loop || !loop.drift || !loop.drift->applied || !entry.day) continue;
    return number_json(loop.drift->intercept + loop.drift->slope * *entry.day);
  }
  return nullptr;
}

Json entry_json(const EntryResult& entry, const ComparisonResult& result, double epoch) {
  Json json = json_object(20);
  json["loop"] = name_json(entry.loop);
  json["readings"] = entry.readings;
  json["date"] = date_json(entry.day, epoch);
  json["day"] = number_json(entry.day);
  json["reported"] = number_json(entry.reported);
  json["u_lab"] = number_json(entry.u_lab);
  json["correction"] = number_json(entry.correction);
  json["u_correction"] = number_json(entry.u_correction);
  json["corrected"] = number_json(entry.reported - entry.correction);
  json["line"] = line_json(entry, result.loops);
  json["drift"] = number_json(entry.drift);
  json["u_instability"] = number_json(entry.u_instability);
  json["value"] = number_json(entry.value);
  json["u"] = number_json(entry.u);
  json["U"] = number_json(2 * entry.u);
  json["dof"] = number_json(entry.dof);
  json["included"] = entry.included;
  json["weight"] = number_json(entry.weight);
  put_estimate(json, "p_excluded", entry.p_excluded);
  return json;
}

Json lab_json(const LabResult& lab, const ComparisonResult& result, double epoch,
              const Context& context) {
  Json json = json_object(8);
  json["lab"] = lab.lab;
  json["included"] = lab.included;
  json["en"] = number_json(lab.doe.en);
  json["doe"] = equivalence_json(lab.doe, context);
  if (lab.doe_without_tau) {
    json["doe_without_tau"] = equivalence_json(*lab.doe_without_tau, context);
  }
  if (lab.doe_left_out) json["doe_left_out"] = equivalence_json(*lab.doe_left_out, context);
  if (context.wants("results") || context.wants("advice")) {
    Json& entries = json["results"] = Json::array();
    for (const std::size_t i : lab.entries) {
      entries.push_back(entry_json(result.entries[i], result, epoch));
    }
  }
  return json;
}

Json exclusions_json(const std::vector<Exclusion>& exclusions) {
  Json list = Json::array();
  for (const Exclusion& exclusion : exclusions) {
    Json& json = list.emplace_back(json_object(5));
    json["lab"] = exclusion.lab;
    json["loop"] = name_json(exclusion.loop);
    json["reason"] = name_of(exclusion.reason);
    json["round"] = exclusion.round;
    json["statistic"] = number_json(exclusion.statistic);
  }
  return list;
}

// An audit finds its figures without sampling, so the keys are there even before any trial.
Json procedure_json(const ComparisonResult& result) {
  ProcedureResult procedure = result.procedure.value_or(ProcedureResult{});
  if (!result.procedure) {
    for (const LoopResult& loop : result.loops) procedure.references.push_back({loop.loop});
  }
  Json json = json_object(7);
  put_estimate(json, "p_any_exclusion", procedure.p_any_exclusion);
  put_estimate(json, "p_inconsistent", procedure.p_inconsistent);
  json["trials"] = procedure.simulation.trials;
  json["trials_limited"] = procedure.trials_limited;
  Json& list = json["references"] = Json::array();
  for (const ProcedureReference& reference : procedure.references) {
    Json& entry = list.emplace_back(json_object(12));
    entry["loop"] = name_json(reference.loop);
    put_estimate(entry, "u", reference.u);
    entry["u_formula"] = number_json(reference.u_formula);
    put_estimate(entry, "bias", reference.bias);
    put_estimate(entry, "coverage", reference.coverage);
    put_estimate(entry, "coverage_propagated", reference.coverage_propagated);
    put_estimate(entry, "coverage_scatter", reference.coverage_scatter);
  }
  return json;
}

void put_bilaterals(Json& json, const ComparisonResult& result, const Context& context) {
  Json& pairs = json["bilateral"] = Json::array();
  for (const BilateralEquivalence& pair : result.bilateral) {
    pairs.push_back(
        bilateral_json(pair, result.labs[pair.first].lab, result.labs[pair.second].lab, context));
  }
  json["doe_covariance"] = result.doe_covariance.empty() ? Json() : Json(result.doe_covariance);
}

}  // namespace

Json point_json(const ComparisonPoint& point, const ComparisonResult& result,
                const Context& context) {
  Json json = json_object(24);
  json["name"] = point.comparison.name;
  if (context.wants("method")) json["method"] = method_json(point.comparison);
  Json& references = json["references"] = Json::array();
  for (const LoopResult& loop : result.loops) {
    references.push_back(reference_json(loop, point, context));
  }
  Json& consistency = json["consistency"] = consistency_json(result.consistency, context);
  consistency["tau"] = number_json(result.tau);
  json["initial_consistency"] = consistency_json(result.initial_consistency, context);
  json["exclusions"] = exclusions_json(result.exclusions);
  json["missing"] = point.missing;
  Json& labs = json["labs"] = Json::array();
  for (const LabResult& lab : result.labs) {
    labs.push_back(lab_json(lab, result, point.epoch, context));
  }
  put_standard_figures(json, point.comparison, result);
  put_bilaterals(json, result, context);
  const bool to_come = point.comparison.procedure && !context.simulator().samples();
  json["procedure"] = result.procedure || to_come ? procedure_json(result) : Json();
  if (result.side_by_side) put_side_by_side(json, *result.side_by_side);
  if (context.wants("advice")) json["advice"] = advice_json(json);
  return json;
}

Json result_start(const std::string& unit, std::optional<double> coverage) {
  Json json = json_object(4);
  json["unit"] = name_json(unit);
  if (coverage) json["stated_coverage"] = *coverage;
  return json;
}

}  // namespace gumshoe::jobs
