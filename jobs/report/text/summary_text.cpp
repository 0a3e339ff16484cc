#include <fmt/core.h>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {
namespace {

void add_consistency(SparseTable& table, const Json& test, std::string point, std::string which) {
  const bool consistent = flag_at(test, "consistent");
  table.add({std::move(point), std::move(which), fixed(number_at(test, "chi2"), 2),
             fixed(number_at(test, "dof"), 0), p_text(number_at(test, "p")),
             fixed(number_at(test, "birge"), 2), significant(number_at(test, "tau"), 3),
             consistent ? "consistent" : "inconsistent"});
  table.mark(7, !consistent);
}

}  // namespace

Text references_text(const JsonList& points, const Json& result) {
  SparseTable table("ll", {"point", "loop", "value", "u", "U",
                           "U at " + percent(number_at(result, "coverage").value_or(0)),
                           "u (scatter)", "results", "instability", "linked", "U"});
  for (const Json* point : points) {
    if (holds_equivalences(*point)) continue;
    const JsonList loops = items_at(*point, "references");
    const Rounding rounding =
        common_rounding(loops, number_at(*point, "references.0.u") ? "u" : "U", result);
    for (const Json* loop : loops) {
      const auto figure = [&](const char* key) { return rounding(number_at(*loop, key)); };
      table.add({loop == loops[0] ? text_at(*point, "name") : "", text_at(*loop, "loop"),
                 figure("value"), figure("u"), figure("U"),
                 text_at(*loop, "u_from") == "scatter" ? figure("U_p") : "", figure("u_scatter"),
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
      if (!applied && !flag_at(line, "significant")) {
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
      table.mark(9, !applied);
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
    const bool changed =
        number_at(first, "dof") && number_at(first, "dof") != number_at(last, "dof");
    std::string name = text_at(*point, "name");
    if (changed) {
      add_consistency(table, first, name, "before the rule");
      name.clear();
    }
    if (!number_at(last, "chi2")) continue;
    add_consistency(table, last, name, changed ? "after it" : "");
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
                 text_at(*exclusion, "description")});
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
      if (flag_at(*lab, doe + ".discrepant"))
        found.push_back(text_at(*lab, "lab") + " " + fixed(en, 2));
    }
    if (count == 0) continue;
    table.add({text_at(*point, "name"), std::to_string(count),
               found.empty() ? "none" : short_list(std::move(found))});
  }
  return table.text();
}

}  // namespace gumshoe::jobs
