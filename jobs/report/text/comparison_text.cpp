#include "jobs/report/text/comparison_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostRowsUnasked = 40;

std::string method_sentences(const Json& point) {
  const Json& method = json_at(point, "method");
  if (text_at(method, "reference").empty()) return "";
  if (holds_equivalences(point)) return "The values are taken as degrees of equivalence already.";
  std::string text;
  if (flag_at(method, "simulated")) {
    text = fmt::format("The {} laboratories are simulated. ", items_at(point, "labs").size());
  }
  text += "The reference value is " + text_at(method, "reference_description") + ".";
  if (text_at(method, "reference_uncertainty") == "scatter") {
    text += " Its uncertainty comes from the scatter of the results.";
  } else if (text_at(method, "reference_uncertainty") == "knapp-hartung") {
    text +=
        " Its uncertainty is the larger of the propagated one and that by scatter (Knapp–Hartung).";
  }
  if (text_at(method, "exclude") != "none") {
    text += flag_at(method, "exclude_only_if_inconsistent") ? " If the χ² test fails, "
                                                            : " Exclusion: ";
    text += text_at(method, "exclude_description") + ".";
  }
  if (const std::string pilot = text_at(method, "pilot"); !pilot.empty()) {
    const Figure r = number_at(method, "lab_correlation");
    text += " The pilot is " + pilot;
    text += r ? fmt::format(", with r = {} between its readings.", *r) : ".";
  }
  return text;
}

bool is_simulated(const JsonList& points) {
  return !points.empty() && flag_at(*points[0], "method.simulated");
}

}  // namespace

bool is_small(const JsonList& points) {
  std::size_t rows = 0;
  for (const Json* point : points) rows += items_at(*point, "labs").size();
  return points.size() == 1 || rows <= kMostRowsUnasked;
}

bool holds_equivalences(const Json& point) {
  return text_at(point, "method.reference") == "given" &&
         std::ranges::all_of(items_at(point, "references"), [](const Json* loop) {
           return number_at(*loop, "value") == 0 && number_at(*loop, "u") == 0;
         });
}

bool rests_on_propagation(const Json& quantity) {
  return number_at(quantity, "mc.interval.0") && !flag_at(quantity, "doubtful") &&
         text_at(quantity, "u_from") != "scatter";
}

std::string verdict_cell(const Json& quantity) {
  const bool tested = rests_on_propagation(quantity) && number_at(quantity, "validation.d_low");
  return tested ? text_at(quantity, "validation.verdict") : "";
}

std::string interval_cell(const Json& quantity, const Rounding& rounding) {
  return rests_on_propagation(quantity) ? mc_interval_text(quantity, rounding) : "";
}

Text method_text(const JsonList& points) {
  return per_point_text(points, method_sentences);
}

Text legend_text(const Json& result, bool full) {
  const std::string unit = text_at(result, "unit");
  std::string text = unit.empty() ? "" : "Values are in " + unit + ". ";
  const JsonList points = items_at(result, "points");
  const bool has_posterior = std::ranges::any_of(points, [](const Json* point) {
    return number_at(*point, "references.0.posterior.tau_mean").has_value();
  });
  text += has_posterior ? "The U of a posterior is the half-width that holds 95 %, and En = d/U."
                        : "U = 2u, and En = d/U.";
  if (!full) text += " --full shows every table, and --csv DIR writes them.";
  return "\n" + paragraph(text, 0);
}

Text comparison_overview_text(const Json& result) {
  const JsonList points = items_at(result, "points");
  Text text = heading("Method") + method_text(points);
  text += section("Reference values", references_text(points, result));
  text += section("Parameters of the reference", parameters_text(points, result));
  text += section("Drift of the travelling standard", drift_text(points, result));
  text += standard_text(points, result);
  text += section("Consistency", consistency_text(points));
  text += section("Excluded from the reference, in order", exclusions_text(points));
  text += section("No result", missing_text(points));
  return text;
}

std::string comparison_text(const Json& result, bool full) {
  const JsonList points = items_at(result, "points");
  Text alternatives;
  for (const Json* point : points)
    alternatives +=
        section(heading_at("References side by side", *point), alternatives_text(*point, result));
  if (is_simulated(points) && !full) {
    return (heading("Method") + method_text(points) + alternatives + procedure_text(points, result))
        .terminal();
  }

  Text text = comparison_overview_text(result) + alternatives;
  if (full || is_small(points)) {
    for (const Json* point : points) {
      text += section(heading_at("Degrees of equivalence", *point),
                      equivalence_text(*point, "doe", result));
      text += section(heading_at("Each result against the reference of the others", *point),
                      equivalence_text(*point, "doe_left_out", result));
      if (full) text += details_text(*point, result);
    }
  } else {
    text += section("Degrees of equivalence with |En| > 1", discrepant_text(points, "doe"));
    text += section("The same, against the reference of the others",
                    discrepant_text(points, "doe_left_out"));
  }
  text +=
      propagation_text(points, result) + procedure_text(points, result) + legend_text(result, full);
  return text.terminal();
}

}  // namespace gumshoe::jobs
