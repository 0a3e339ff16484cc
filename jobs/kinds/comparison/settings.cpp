#include "jobs/kinds/comparison/settings.hpp"

#include <fmt/core.h>

#include <set>

#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/kinds/comparison/rows.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostLabsForBilaterals = 100;

double positive_in(const Setting& setting) {
  if (setting.finite_number() <= 0) setting.must_be("positive");
  return setting.number();
}

void read_reference_settings(const Setting& settings, ReferenceSettings& chosen) {
  for (const auto& [key, width] : {std::pair("cutoff", &chosen.cutoff),
                                   {"tau_prior", &chosen.tau_prior},
                                   {"sigma_prior", &chosen.sigma_prior}}) {
    if (const Setting* stated = settings.find(key)) *width = positive_in(*stated);
  }
  read_choice(settings, "mean_prior", chosen.mean_prior);
  for (const Setting& weight : settings.table_or_empty("pool_weights").entries())
    chosen.pool_weights[weight.key] = positive_in(weight);
}

}  // namespace

const std::vector<std::string>& evaluation_keys() {
  static const std::vector<std::string> kKeys{"reference",       "reference_uncertainty",
                                              "exclude",         "exclude_only_if_inconsistent",
                                              "mad_factor",      "significance",
                                              "leave_out",       "lab_correlation",
                                              "loop_covariance", "bilateral",
                                              "procedure",       "propagation",
                                              "cutoff",          "tau_prior",
                                              "sigma_prior",     "mean_prior",
                                              "pool_weights",    "leave_one_out",
                                              "side_by_side"};
  return kKeys;
}

void read_evaluation(const Setting& settings, Comparison& comparison) {
  read_choice(settings, "reference", comparison.reference);
  read_choice(settings, "exclude", comparison.exclusion);
  read_choice(settings, "loop_covariance", comparison.loop_covariance);
  read_choice(settings, "bilateral", comparison.bilateral);
  if (const Setting* source = settings.find("reference_uncertainty")) {
    const std::size_t chosen = source->choice(reference_uncertainty_names());
    comparison.use_scatter = chosen == 1;
    comparison.knapp_hartung = chosen == 2;
  }
  read_reference_settings(settings, comparison.reference_settings);
  comparison.leave_one_out = settings.flag_or("leave_one_out", comparison.leave_one_out);
  comparison.side_by_side = settings.flag_or("side_by_side", comparison.side_by_side);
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

void check_reference_keys(const Setting& settings, const Comparison& comparison,
                          const std::vector<std::string>& labs, Context& context) {
  if (const Setting* weights = settings.find("pool_weights"))
    check_known(*weights, labs, "laboratory");
  if (comparison.side_by_side) return;
  const std::string chosen = name_of(comparison.reference);
  for (const auto& [key, served] : {std::pair("cutoff", "cutoff-mean"),
                                    {"tau_prior", "bayes"},
                                    {"sigma_prior", "bayes"},
                                    {"mean_prior", "bayes"},
                                    {"pool_weights", "linear-pool"}}) {
    const Setting* stated = settings.find(key);
    if (stated == nullptr || chosen.starts_with(served)) continue;
    context.warn(stated->warning(
        fmt::format("has no effect on the reference '{}': it is for '{}'", chosen, served)));
  }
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
  comparison.leave_one_out = comparison.leave_one_out && context.wants("doe_left_out");
  comparison.side_by_side = comparison.side_by_side && context.wants("alternatives");
  comparison.procedure =
      comparison.procedure &&
      (comparison.side_by_side || context.wants("procedure") || context.wants("p_mc") ||
       context.wants("p_mc_with_tau") || context.wants("p_excluded"));
  comparison.propagation =
      comparison.propagation &&
      (context.wants("mc") || context.wants("exact") || context.wants("validation") ||
       !*models::definition_of(comparison.reference).has_derivative);
}

}  // namespace gumshoe::jobs
