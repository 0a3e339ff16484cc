#include "models/comparison/input_checks.hpp"

#include <fmt/core.h>

#include <cmath>

#include "models/comparison/standard.hpp"
#include "models/comparison/standard_fit.hpp"
#include "models/estimators/estimator.hpp"
#include "models/exclusion/rule.hpp"
#include "models/quantities/inputs.hpp"

namespace gumshoe::models {
namespace {

void check_finite(double number, const char* what, const Measurement& row, const Refuser& refuse) {
  if (std::abs(number) <= 1e70) return;
  refuse(fmt::format("the {} of '{}' is {}, but it must be a finite number, of size 1e70 at most",
                     what, row.lab, number),
         row.place);
}

void check_conditions(const Measurement& row, const TravellingStandard& standard,
                      const Refuser& refuse) {
  std::vector<std::string> known = standard.tested_influences;
  for (const FittedInfluence& influence : standard.fitted_influences)
    known.push_back(influence.name);
  std::vector<std::string> needed = known;
  for (const Influence& influence : standard.influences) {
    known.push_back(influence.name);
    if (acts_in(influence, row.loop)) needed.push_back(influence.name);
  }
  for (const std::string& name : needed) {
    const auto count = std::ranges::count(row.conditions, name, &Condition::influence);
    if (count != 1) {
      refuse(fmt::format("'{}' has {} value of '{}', which its {} needs", row.lab,
                         count == 0 ? "no" : "more than one", name,
                         contains(standard.tested_influences, name) ? "test" : "correction"),
             row.place);
    }
  }
  for (const Condition& condition : row.conditions) {
    if (!contains(known, condition.influence)) {
      refuse(fmt::format("'{}' states '{}', but the standard has no coefficient for it", row.lab,
                         condition.influence),
             row.place);
    }
    check_symmetric(condition.distribution,
                    fmt::format("'{}' of '{}'", condition.influence, row.lab), row.place, refuse);
  }
}

void check_row(const Measurement& row, const Comparison& comparison, const Refuser& refuse) {
  if (row.lab.empty()) refuse("a result has no laboratory's name", row.place);
  check_finite(row.value, "value", row, refuse);
  check_finite(row.bias, "bias", row, refuse);
  check_finite(row.day.value_or(0), "date", row, refuse);
  if (row.budget.empty()) {
    check_uncertainty(row.u, fmt::format("u of '{}'", row.lab), row.place, refuse);
    if (!(row.dof >= 0.2)) {
      refuse(fmt::format("dof of '{}' is {}, but it must be at least 0.2", row.lab, row.dof),
             row.place);
    }
  } else {
    check_budget(row.budget, row.lab, row.place, refuse);
  }
  if (comparison.standard.drift && !row.day) {
    refuse(fmt::format("'{}' has no date, which the correction for drift needs", row.lab),
           row.place);
  }
  if (row.loop.empty() != comparison.measurements[0].loop.empty()) {
    const Measurement& bare = row.loop.empty() ? row : comparison.measurements[0];
    refuse(fmt::format("'{}' has no loop, but other results have one", bare.lab), bare.place);
  }
  check_conditions(row, comparison.standard, refuse);
}

void check_standard(const Comparison& comparison, const Refuser& refuse) {
  const TravellingStandard& standard = comparison.standard;
  if (standard.drift && comparison.pilot.empty()) {
    refuse("drift is fitted to the pilot's readings, but no pilot is named");
  }
  check_fit_settings(comparison, refuse);
  if (standard.correction_dof && !(*standard.correction_dof >= 0.2)) {
    refuse(fmt::format("the dof of the corrections is {}, but it must be at least 0.2",
                       *standard.correction_dof));
  }
  for (const Influence& influence : standard.influences) {
    if (!std::isfinite(influence.reference)) {
      refuse(fmt::format("the reference value of '{}' is {}, but it must be a finite number",
                         influence.name, influence.reference));
    }
    for (const Influence& other : standard.influences) {
      if (&other != &influence && other.name == influence.name &&
          (other.loop.empty() || other.loop == influence.loop)) {
        refuse(fmt::format("'{}' has two coefficients{}", influence.name, in_loop(influence.loop)));
      }
    }
  }
  for (const LoopStatement& statement : comparison.loops) {
    if (statement.instability && *statement.instability != 0) {
      check_uncertainty(*statement.instability, "the instability" + in_loop(statement.loop), "",
                        refuse);
    }
    if (statement.reference && comparison.reference != Reference::given) {
      refuse("a reference value is stated, so the reference must be 'given'");
    }
  }
}

void check_reference_settings(const Comparison& comparison, const Refuser& refuse) {
  const ReferenceSettings& settings = comparison.reference_settings;
  for (const auto& [width, what] : {std::pair(settings.cutoff, "the cut-off"),
                                    {settings.tau_prior, "the prior median of τ"},
                                    {settings.sigma_prior, "the prior median of σ"}}) {
    if (width) check_uncertainty(*width, what, "", refuse);
  }
  for (const auto& [lab, weight] : settings.pool_weights)
    check_uncertainty(weight, fmt::format("the weight of '{}' in the pool", lab), "", refuse);
  if (comparison.true_tau.value_or(0) != 0)
    check_uncertainty(comparison.true_tau.value_or(0), "the true τ", "", refuse);
  if (comparison.use_scatter && comparison.knapp_hartung)
    refuse("choose the uncertainty by scatter or Knapp–Hartung's, not both");

  const EstimatorDefinition& estimator = definition_of(comparison.reference);
  const auto cannot = [&](std::string_view what) {
    refuse(fmt::format("the reference '{}' {}", *estimator.name, what));
  };
  if (comparison.knapp_hartung && !*estimator.has_derivative)
    cannot("is no weighted mean, so it has no Knapp–Hartung uncertainty: use the one by scatter");
  if (!estimator.needs.own_uncertainty) return;
  if (comparison.use_scatter || comparison.knapp_hartung)
    cannot("allows for the scatter already, and takes no other uncertainty");
  if (*definition_of(comparison.exclusion).uses_reference) {
    cannot(
        "widens every U for a far result, so a rule that goes by En would miss it: use the rule "
        "'mad'");
  }
}

void check_settings(const Comparison& comparison, const Refuser& refuse) {
  if (comparison.lab_correlation) check_lab_correlation(*comparison.lab_correlation, refuse);
  check_significance(comparison.significance, refuse);
  if (!(comparison.mad_factor >= 1) || std::isinf(comparison.mad_factor)) {
    refuse(fmt::format("the MAD factor is {}, but it must be a number of at least 1",
                       comparison.mad_factor));
  }
  if (comparison.reference == Reference::pilot && comparison.pilot.empty()) {
    refuse("the reference is the pilot's result, but no pilot is named");
  }
  check_reference_settings(comparison, refuse);
  const EstimatorDefinition& estimator = definition_of(comparison.reference);
  if (estimator.estimated()) return;
  const bool by_scatter = comparison.use_scatter || comparison.knapp_hartung;
  if (comparison.exclusion != ExclusionRule::none || by_scatter || comparison.simulated) {
    refuse(fmt::format("{} needs a reference that is estimated from all results, not '{}'",
                       comparison.exclusion != ExclusionRule::none ? "an exclusion rule"
                       : by_scatter                                ? "the uncertainty by scatter"
                                    : "a study of simulated laboratories",
                       *estimator.name));
  }
}

}  // namespace

void check_lab_correlation(double r, const Refuser& refuse) {
  if (r >= 0 && r <= 1) return;
  refuse(fmt::format("the laboratory correlation is {}, but it must lie between 0 and 1", r));
}

void check_significance(double significance, const Refuser& refuse) {
  if (significance >= 1e-12 && significance <= 0.5) return;
  refuse(fmt::format("the significance level is {}, but it must lie between 1e-12 and 0.5",
                     significance));
}

void check_fit_for_link(const Comparison& comparison, const Refuser& refuse) {
  const EstimatorDefinition& estimator = definition_of(comparison.reference);
  if (estimator.needs.own_uncertainty) {
    refuse(
        fmt::format("the reference '{}' has no covariance with the results, which a link needs: "
                    "use a weighted mean, such as 'mandel-paule'",
                    *estimator.name));
  }
  if (comparison.leave_one_out || comparison.side_by_side) {
    refuse(fmt::format("{} is for a comparison alone: evaluate it without the link",
                       comparison.leave_one_out ? "leave_one_out" : "side_by_side"));
  }
}

void check_rows_and_settings(const Comparison& comparison, const Refuser& refuse) {
  if (comparison.measurements.empty()) refuse("there are no results");
  check_settings(comparison, refuse);
  check_standard(comparison, refuse);
  for (const Measurement& row : comparison.measurements) check_row(row, comparison, refuse);
}

}  // namespace gumshoe::models
