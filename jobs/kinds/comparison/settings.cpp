#include "jobs/kinds/comparison/settings.hpp"

#include <fmt/core.h>

#include <set>

#include "jobs/kinds/comparison/choices.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostLabsForBilaterals = 100;

}  // namespace

const std::vector<std::string>& evaluation_keys() {
  static const std::vector<std::string> kKeys{"reference",       "reference_uncertainty",
                                              "exclude",         "exclude_only_if_inconsistent",
                                              "mad_factor",      "significance",
                                              "leave_out",       "lab_correlation",
                                              "loop_covariance", "bilateral",
                                              "procedure",       "propagation"};
  return kKeys;
}

void read_evaluation(const Setting& settings, Comparison& comparison) {
  read_choice(settings, "reference", comparison.reference);
  read_choice(settings, "exclude", comparison.exclusion);
  read_choice(settings, "loop_covariance", comparison.loop_covariance);
  read_choice(settings, "bilateral", comparison.bilateral);
  if (const Setting* source = settings.find("reference_uncertainty")) {
    comparison.use_scatter = source->choice({"propagated", "scatter"}) == 1;
  }
  comparison.exclude_only_if_inconsistent =
      settings.flag_or("exclude_only_if_inconsistent", comparison.exclude_only_if_inconsistent);
  if (const Setting* factor = settings.find("mad_factor")) {
    comparison.mad_factor = factor->finite_number();
    if (comparison.mad_factor < 1) factor->must_be("at least 1");
  }
  read_significance(settings, comparison.significance);
  read_lab_correlation(settings, comparison.lab_correlation);
  comparison.procedure = settings.flag_or("procedure", comparison.procedure);
  comparison.propagation = settings.flag_or("propagation", comparison.propagation);
}

void read_lab_correlation(const Setting& settings, std::optional<double>& r) {
  const Setting* stated = settings.find("lab_correlation");
  if (stated == nullptr) return;
  r = stated->number();
  if (*r < 0 || *r > 1) stated->must_be("from 0 to 1");
}

void read_significance(const Setting& settings, double& significance) {
  const Setting* stated = settings.find("significance");
  if (stated == nullptr) return;
  significance = stated->number();
  if (significance <= 0 || significance >= 1) stated->must_be("between 0 and 1, such as 0.05");
}

const Setting& settings_at(const Setting& settings, const std::string& point,
                           const std::vector<std::string>& keys) {
  const Setting& own = settings.table_or_empty("at").table_or_empty(point);
  if (!own.entries().empty()) own.allow_keys(keys);
  return own;
}

Bilateral affordable(Bilateral asked, std::size_t labs, Context& context) {
  if (!context.wants("bilateral") && !context.wants("doe_covariance")) return Bilateral::none;
  if (asked != Bilateral::automatic || labs <= kMostLabsForBilaterals) return asked;
  context.note(
      fmt::format("Bilateral degrees of equivalence are left out for more than {} laboratories. "
                  "--bilateral analytic (the key 'bilateral') lists them.",
                  kMostLabsForBilaterals));
  return Bilateral::none;
}

void narrow_to_focus(Comparison& comparison, Context& context) {
  std::set<std::string_view> labs;
  for (const Measurement& measurement : comparison.measurements) labs.insert(measurement.lab);
  comparison.bilateral = affordable(comparison.bilateral, labs.size(), context);
  comparison.procedure =
      comparison.procedure && (context.wants("procedure") || context.wants("p_mc") ||
                               context.wants("p_mc_with_tau") || context.wants("p_excluded"));
  comparison.propagation =
      comparison.propagation &&
      (context.wants("mc") || context.wants("exact") || context.wants("validation") ||
       !*models::definition_of(comparison.reference).has_derivative);
}

}  // namespace gumshoe::jobs
