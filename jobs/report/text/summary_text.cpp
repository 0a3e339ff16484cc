#include <fmt/core.h>

#include <cmath>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {
namespace {

std::string exclusion_reason(const Json& exclusion) {
  const std::string reason = text_at(exclusion, "reason");
  const std::string statistic = fixed(number_at(exclusion, "statistic"), 2);
  if (reason == "en") return "En = " + statistic;
  if (reason == "mad") return statistic + " × 1.4826 × MAD from the median";
  return reason == "include" ? "left out on request" : "not in the largest consistent subset";
}

bool drifts(const Json& point, const Json& line) {
  return number_at(line, "p").value_or(1) < number_at(point, "method.significance").value_or(0);
}

std::vector<std::string> consistency_row(const Json& test, std::string point, std::string which,
                                         double significance) {
  const Figure p = number_at(test, "p");
  return {std::move(point),
          std::move(which),
          fixed(number_at(test, "chi2"), 2),
          fixed(number_at(test, "dof"), 0),
          p_text(p),
          fixed(number_at(test, "birge"), 2),
          significant(number_at(test, "tau"), 3),
          p.value_or(1) < significance ? "inconsistent" : "consistent"};
}

}  // namespace

Text references_text(const JsonList& points, const Json& result) {
  SparseTable table("ll", {"point", "loop", "value", "u", "U", "u (scatter)", "results",
                           "instability", "linked", "U"});
  for (const Json* point : points) {
    if (holds_equivalences(*point)) continue;
    const JsonList loops = items_at(*point, "references");
    const Rounding rounding = common_rounding(loops, "u", result);
    for (const Json* loop : loops) {
      const auto figure = [&](const char* key) { return rounding(number_at(*loop, key)); };
      table.add({loop == loops[0] ? text_at(*point, "name") : "", text_at(*loop, "loop"),
                 figure("value"), figure("u"), figure("U"), figure("u_scatter"),
                 fixed(number_at(*loop, "results_included"), 0), figure("instability"),
                 figure("linked.value"), figure("linked.U")});
    }
  }
  return table.text();
}

Text drift_text(const JsonList& points, const Json& result) {
  SparseTable table("lllrrrrrrl", {"point", "loop", "epoch", "value then", "u", "slope per day",
                                   "u", "s", "p", ""});
  std::size_t steady = 0;
  for (const Json* point : points) {
    for (const Json* loop : items_at(*point, "references")) {
      const Json& line = json_at(*loop, "drift");
      if (!number_at(line, "slope")) continue;
      const bool applied = flag_at(line, "applied");
      if (!applied && !drifts(*point, line)) {
        ++steady;
        continue;
      }
      const Rounding level(number_at(line, "u_intercept"), digits_of(result));
      const Rounding slope(number_at(line, "u_slope"), digits_of(result));
      table.add({text_at(*point, "name"), text_at(*loop, "loop"), text_at(line, "epoch"),
                 level(number_at(line, "intercept")), level(number_at(line, "u_intercept")),
                 slope(number_at(line, "slope")), slope(number_at(line, "u_slope")),
                 level(number_at(line, "s")), p_text(number_at(line, "p")),
                 applied ? "corrected" : "significant, not corrected"});
    }
  }
  Text text = table.text();
  if (steady == 0) return text;
  return text + paragraph(text.empty() ? "The pilot's readings show no significant slope."
                                       : "Elsewhere the slope is not significant.");
}

Text consistency_text(const JsonList& points) {
  SparseTable table("llrrrrrl", {"point", "results", "χ²", "ν", "p", "R_B", "τ", ""});
  for (const Json* point : points) {
    const Json& last = json_at(*point, "consistency");
    const Json& first = json_at(*point, "initial_consistency");
    const double significance = number_at(*point, "method.significance").value_or(0);
    const bool changed =
        number_at(first, "dof") && number_at(first, "dof") != number_at(last, "dof");
    std::string name = text_at(*point, "name");
    if (changed) {
      table.add(consistency_row(first, name, "before the rule", significance));
      name.clear();
    }
    if (!number_at(last, "chi2")) continue;
    table.add(consistency_row(last, name, changed ? "after it" : "", significance));
  }
  return table.text();
}

Text exclusions_text(const JsonList& points) {
  SparseTable table("lrll", {"point", "round", "result", "reason"});
  for (const Json* point : points) {
    std::string name = text_at(*point, "name");
    for (const Json* exclusion : items_at(*point, "exclusions")) {
      const Figure round = number_at(*exclusion, "round");
      table.add({name, round > 0 ? fixed(round, 0) : "",
                 result_label(text_at(*exclusion, "lab"), text_at(*exclusion, "loop")),
                 exclusion_reason(*exclusion)});
      name.clear();
    }
  }
  return table.text();
}

Text missing_text(const JsonList& points) {
  return per_point_text(points, [](const Json& point) {
    std::vector<std::string> labs;
    for (const Json* lab : items_at(point, "missing")) labs.push_back(text_at(*lab));
    return short_list(std::move(labs));
  });
}

Text discrepant_text(const JsonList& points, const std::string& doe) {
  SparseTable table("lrl", {"point", "of", "laboratory and En"});
  for (const Json* point : points) {
    std::vector<std::string> found;
    std::size_t count = 0;
    for (const Json* lab : items_at(*point, "labs")) {
      const Figure en = number_at(*lab, doe + ".en");
      count += en ? 1 : 0;
      if (std::abs(en.value_or(0)) > 1) found.push_back(text_at(*lab, "lab") + " " + fixed(en, 2));
    }
    if (count == 0) continue;
    table.add({text_at(*point, "name"), std::to_string(count),
               found.empty() ? "none" : short_list(std::move(found))});
  }
  return table.text();
}

}  // namespace gumshoe::jobs
