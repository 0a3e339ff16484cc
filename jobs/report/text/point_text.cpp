#include <fmt/core.h>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/quantity_text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kBudgetLines = 12;

std::string marks_of(const Json& lab, const Json& doe, bool estimated) {
  std::vector<std::string> marks;
  if (flag_at(doe, "discrepant")) marks.emplace_back("|En| > 1");
  if (number_at(doe, "U") && text_at(doe, "u_from") == "interval")
    marks.emplace_back("U from the interval");
  if (flag_at(lab, "linking")) marks.emplace_back("linking");
  for (const Json* entry : items_at(lab, "results")) {
    if (!estimated || flag_at(*entry, "included")) continue;
    marks.push_back(flag_at(lab, "included") ? "excluded in loop " + text_at(*entry, "loop")
                                             : "excluded");
    break;
  }
  return join(marks, ", ");
}

// A figure that is zero stands for a step that was not taken.
std::string unless_zero(Figure figure, const Rounding& rounding) {
  return figure.value_or(0) == 0 ? "" : rounding(figure);
}

std::string finite_dof(Figure dof) {
  return dof ? dof_text(dof) : "";
}

}  // namespace

Text equivalence_text(const Json& point, const std::string& doe, const Json& result) {
  const JsonList labs = items_at(point, "labs");
  const Rounding rounding = common_rounding(labs, doe + ".U", result);
  SparseTable table("lrrrrrrrlll", {"lab", "d", "U", "U without τ", "En", "U needed", "ν",
                                    "U at " + percent(number_at(result, "coverage").value_or(0)),
                                    mc_interval_heading(result), "", ""});
  // Against a pilot or a given value, no result is "excluded" in the usual sense.
  const bool estimated = flag_at(point, "method.estimated");
  for (const Json* lab : labs) {
    const Json& own = json_at(*lab, doe);
    if (!number_at(own, "d")) continue;
    const Figure dof = text_at(own, "u_from") == "formula" ? number_at(own, "gum.dof") : Figure();
    table.add({text_at(*lab, "lab"), rounding(number_at(own, "d")), rounding(number_at(own, "U")),
               rounding(number_at(*lab, doe + "_without_tau.U")), fixed(number_at(own, "en"), 2),
               flag_at(own, "discrepant")
                   ? significant(number_at(own, "U_needed"), digits_of(result) + 1)
                   : "",
               finite_dof(dof), dof ? rounding(number_at(own, "U_p")) : "",
               interval_cell(own, rounding), verdict_cell(own), marks_of(*lab, own, estimated)});
    table.mark(10, flag_at(own, "discrepant"));
  }
  return table.text();
}

Text results_text(const Json& point, const Json& result) {
  const JsonList labs = items_at(point, "labs");
  const Rounding rounding = common_rounding(labs, "results.0.u", result);
  SparseTable table("ll", {"lab", "loop", "reported", "u", "ε", "u(ε)", "drift", "instability",
                           "as used", "u", "ν", "weight", "P(excluded)"});
  const bool has_rule = text_at(point, "method.exclude") != "none";
  for (const Json* lab : labs) {
    for (const Json* entry : items_at(*lab, "results")) {
      const auto at = [&](const char* key) { return number_at(*entry, key); };
      table.add({text_at(*lab, "lab"), text_at(*entry, "loop"), rounding(at("reported")),
                 rounding(at("u_lab")), unless_zero(at("correction"), rounding),
                 unless_zero(at("u_correction"), rounding), unless_zero(at("drift"), rounding),
                 unless_zero(at("u_instability"), rounding), rounding(at("value")),
                 rounding(at("u")), finite_dof(at("dof")), fixed(at("weight"), 3),
                 has_rule ? p_text(at("p_excluded")) : ""});
    }
  }
  return table.text();
}

Text bilateral_text(const JsonList& pairs, const Json& result) {
  const Rounding rounding = common_rounding(pairs, "U", result);
  SparseTable table(
      "llrrrrll", {"lab", "minus", "d", "U", "U without τ", "En", mc_interval_heading(result), ""});
  for (const Json* pair : pairs) {
    const Figure without_tau = number_at(*pair, "u_without_tau");
    table.add({text_at(*pair, "first"), text_at(*pair, "second"), rounding(number_at(*pair, "d")),
               rounding(number_at(*pair, "U")), without_tau ? rounding(2 * *without_tau) : "",
               fixed(number_at(*pair, "en"), 2), interval_cell(*pair, rounding),
               verdict_cell(*pair)});
    table.mark(5, flag_at(*pair, "discrepant"));
  }
  return table.text();
}

Text quantity_details(const Json& quantity, const Json& result) {
  if (!rests_on_propagation(quantity)) {
    const bool by_scatter = text_at(quantity, "u_from") == "scatter";
    return (by_scatter ? paragraph("This budget is of the propagated u, not of the one by scatter.")
                       : Text()) +
           budget_text(quantity, kBudgetLines);
  }
  return side_by_side_text(quantity, result) + verdict_text(quantity, result) +
         budget_text(quantity, kBudgetLines) + sobol_text(quantity, kBudgetLines);
}

Text details_text(const Json& point, const Json& result) {
  Text text = section(heading_at("Results", point), results_text(point, result));
  for (const Json* loop : items_at(point, "references")) {
    if (number_at(*loop, "u").value_or(0) == 0) continue;
    text += section(heading_at(result_label("Reference value", text_at(*loop, "loop")), point),
                    quantity_details(*loop, result));
  }
  return text + section(heading_at("Bilateral degrees of equivalence", point),
                        bilateral_text(items_at(point, "bilateral"), result));
}

}  // namespace gumshoe::jobs
