#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/validation_gap.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::array kVerdicts{"validated", "not validated", "undecided", "not applicable"};

// The quantities at `path` in each item of the list `list` of every point.
JsonList quantities(const JsonList& points, const std::string& list, const std::string& path) {
  JsonList found;
  for (const Json* point : points) {
    for (const Json* item : list.empty() ? JsonList{point} : items_at(*point, list)) {
      const Json& quantity = json_at(*item, path);
      if (rests_on_propagation(quantity)) found.push_back(&quantity);
    }
  }
  return found;
}

void add_verdicts(SparseTable& table, const std::string& what, const JsonList& found) {
  if (found.empty()) return;
  std::vector<std::string> row{what};
  for (const std::string verdict : kVerdicts) {
    const auto count = std::ranges::count_if(found, [&](const Json* quantity) {
      return text_at(*quantity, "validation.verdict") == verdict;
    });
    row.push_back(count > 0 ? std::to_string(count) : "");
  }
  double largest = 0;
  for (const Json* quantity : found) {
    largest = std::max(largest, validation_gap(*quantity).value_or(ValidationGap()).share);
  }
  row.push_back(largest > 0 ? fixed(100 * largest, 1) + " % of the half-width" : "");
  table.add(std::move(row));
}

Text spread_text(const JsonList& points, const Json& result) {
  SparseTable table("ll", {"point", "loop", "2u by formula", "2u real",
                           "coverage of the reference's " +
                               percent(number_at(result, "coverage").value_or(0)) + " interval"});
  for (const Json* point : points) {
    const JsonList loops = items_at(*point, "procedure.references");
    for (const Json* loop : loops) {
      const auto twice = [&](const char* key) {
        const Figure u = number_at(*loop, key);
        return u ? Figure(2 * *u) : u;
      };
      const Rounding rounding(twice("u"), digits_of(result) + 1);
      table.add({loop == loops[0] ? text_at(*point, "name") : "", text_at(*loop, "loop"),
                 rounding(twice("u_formula")), rounding(twice("u")),
                 estimate_text(*loop, "coverage")});
      table.mark(4, flag_at(*loop, "low_coverage"));
    }
  }
  return table.text();
}

Text chances_text(const JsonList& points) {
  SparseTable table("l", {"point", "P(any exclusion)", "P(χ² test fails)", "P(larger R_B)"});
  for (const Json* point : points) {
    if (!number_at(*point, "procedure.trials")) continue;
    const bool has_rule = text_at(*point, "method.exclude") != "none";
    table.add({text_at(*point, "name"),
               has_rule ? estimate_text(*point, "procedure.p_any_exclusion") : "",
               estimate_text(*point, "procedure.p_inconsistent"),
               estimate_text(*point, "consistency.p_mc")});
  }
  return table.text();
}

std::string tau_sentence(const Json& point) {
  if (number_at(point, "consistency.tau").value_or(0) == 0) return "";
  return "The trials scatter by the estimated τ too, except those for P(larger R_B).";
}

std::string doubt_sentence(const Json& point) {
  if (text_at(point, "consistency.excess") != "unexplained") return "";
  return "These results are not sound in that way, so that coverage is not theirs.";
}

std::string limit_sentence(const Json& point) {
  if (!flag_at(point, "procedure.trials_limited")) return "";
  return fmt::format("The procedure is slow, so it ran only {} trials.",
                     count_text(number_at(point, "procedure.trials").value_or(0)));
}

}  // namespace

Text propagation_text(const JsonList& points, const Json& result) {
  SparseTable table("l",
                    {"", kVerdicts[0], kVerdicts[1], kVerdicts[2], kVerdicts[3], "largest gap"});
  add_verdicts(table, "reference values", quantities(points, "references", ""));
  add_verdicts(table, "degrees of equivalence", quantities(points, "labs", "doe"));
  add_verdicts(table, "bilateral ones", quantities(points, "bilateral", ""));
  add_verdicts(table, "links", quantities(points, "", "link"));
  add_verdicts(table, "linked references", quantities(points, "references", "linked"));
  add_verdicts(table, "linked DoEs", quantities(points, "labs", "linked_doe"));
  add_verdicts(table, "bilateral, across the link", quantities(points, "link.bilateral", ""));
  const Text counts = table.text();
  if (counts.empty()) return "";
  return section("Propagation: do the formulas' intervals hold?",
                 paragraph(fmt::format(
                     "Each result is drawn around its value, with the weights and the "
                     "exclusions frozen. A {} interval is validated if both its ends match "
                     "the propagated ones to {} digits of u. Those are exact where the quantity is "
                     "linear, and otherwise from the trials.",
                     percent(number_at(result, "coverage").value_or(0)), digits_of(result))) +
                     counts);
}

Text procedure_text(const JsonList& points, const Json& result) {
  const Text spread = spread_text(points, result);
  if (spread.empty()) return "";
  const bool is_link = text_at(result, "kind") == "link";
  return section(is_link ? "Procedure of the regional comparison alone, without the link"
                         : "Procedure: how does the whole evaluation behave?",
                 paragraph("Every laboratory is drawn around one true value, and each trial "
                           "chooses its own exclusions and weights. Unless a bias is stated, every "
                           "result is sound. ± is the standard error.") +
                     spread + "\n" + chances_text(points) + per_point_text(points, tau_sentence) +
                     per_point_text(points, doubt_sentence) +
                     per_point_text(points, limit_sentence));
}

}  // namespace gumshoe::jobs
