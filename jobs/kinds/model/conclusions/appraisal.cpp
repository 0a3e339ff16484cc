#include "jobs/kinds/model/conclusions/appraisal.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "engine/distributions/functions.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::optional<UnsampledDof> unsampled_dof_of(const Appraisal& output, double coverage) {
  const Figure k = output.at("gum.k");
  if (!k) return std::nullopt;
  UnsampledDof found;
  double inverse_dof = 1 / output.at("gum.dof").value_or(kInfiniteDof);
  for (const Json* line : items_at(*output.output, "gum.budget")) {
    const std::string shape = text_at(*line, "distribution");
    const Figure dof = number_at(*line, "dof");
    const double share = number_at(*line, "share").value_or(0);
    // The slack of a curvilinear trapezoid is how its degrees of freedom are sampled.
    if (!dof || share == 0 || shape == "student" || shape == "curvilinear-trapezoid") continue;
    inverse_dof -= share * share / *dof;
    found.inputs.push_back(text_at(*line, "input"));
    found.all_normal = found.all_normal && shape == "normal";
  }
  if (found.inputs.empty()) return std::nullopt;
  found.k_sampled =
      engine::coverage_factor(coverage, inverse_dof > 1e-12 ? 1 / inverse_dof : kInfiniteDof);
  const double widening = *k - found.k_sampled;
  const bool shows =
      widening * output.at("gum.u").value_or(0) > output.at("validation.tolerance").value_or(0) / 2;
  return widening > 0.05 * *k || (widening > 0.005 * *k && shows && output.verdict != "validated")
             ? std::optional(found)
             : std::nullopt;
}

Figure expected_u_of(const Appraisal& output) {
  const Figure u = output.at("gum.u");
  if (!u) return std::nullopt;
  double variance = 1;
  for (const Json* line : items_at(*output.output, "gum.budget")) {
    const Figure dof = number_at(*line, "dof");
    const double share = number_at(*line, "share").value_or(0);
    if (!dof || share == 0 || text_at(*line, "distribution") != "student") continue;
    if (*dof <= 2) return std::nullopt;
    variance += share * 2 / (*dof - 2);
  }
  return *u * std::sqrt(std::max(variance, 1.0));
}

bool gum_interval_holds_the_other(const Appraisal& output) {
  const double slack = 0.05 * output.half_width();
  return output.at("gum.interval.0") <= output.propagated("interval.0").value_or(0) + slack &&
         output.at("gum.interval.1") >= output.propagated("interval.1").value_or(0) - slack;
}

Appraisal::Basis basis_of(const Appraisal& output, const std::vector<const Finding*>& findings) {
  using enum Appraisal::Basis;
  for (const Finding* finding : findings) {
    if (finding->code == "rounding-error" && output.at("gum.interval.0")) return gum;
    if (finding->code != "branch-cut" || finding->level != Level::problem) continue;
    const bool agrees =
        finding->figures.contains("u") && output.at("gum.u") == finding->figures.at("u");
    return agrees ? gum : none;
  }
  if (!output.at("mc.interval.0") || output.lost_share >= 0.01) return none;
  if (!output.gap) return output.trials_in_doubt ? none : monte_carlo;
  if (output.verdict != "not validated" || output.gap->slight()) return gum;
  if (!output.trials_in_doubt) return monte_carlo;
  return gum_interval_holds_the_other(output) ? gum : none;
}

}  // namespace

std::vector<Appraisal> appraise_outputs(const Json& result, const Findings& of_inputs) {
  const double coverage = number_at(result, "coverage").value_or(0.95);
  const double trials = std::max(1.0, number_at(result, "run.trials").value_or(0));
  std::map<std::string, std::vector<const Finding*>> about;
  for (const Finding& finding : of_inputs) {
    for (const std::string& subject : finding.subjects) about[subject].push_back(&finding);
  }
  std::vector<Appraisal> all;
  for (const auto& [name, json] : json_at(result, "outputs").items()) {
    Appraisal output{name, &json, text_at(json, "unit"), text_at(json, "validation.verdict"),
                     validation_gap(json)};
    output.unsampled_dof = unsampled_dof_of(output, coverage);
    output.lost_share = output.at("mc.non_finite").value_or(0) / trials;
    output.expected_u = expected_u_of(output);
    // So many trials could move an end of the interval by more than its standard error.
    output.trials_in_doubt = output.unsampled_dof || output.lost_share > (1 - coverage) / 100;
    for (const Finding* finding : about[name]) {
      const bool of_trials = is_one_of(finding->code, "branch-cut|dof-correlated|rounding-error");
      (of_trials ? output.trials_in_doubt : output.input_in_doubt) = true;
    }
    output.basis = basis_of(output, about[name]);
    all.push_back(std::move(output));
  }
  return all;
}

}  // namespace gumshoe::jobs
