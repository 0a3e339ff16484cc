#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/text/text.hpp"
#include "jobs/report/csv/tables.hpp"
#include "jobs/report/html/axis.hpp"
#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/study_text.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostRows = 2000;
constexpr std::size_t kMostConclusions = 12;

// The least and the greatest figure of a column, rounded as its standard error allows.
std::string span_of(const CsvTable& table, std::size_t column) {
  const bool has_errors =
      column + 1 < table.header.size() && table.header[column + 1] == table.header[column] + "_se";
  Extent figures;
  Extent errors;
  for (const std::vector<Field>& row : table.rows) {
    if (const auto* figure = std::get_if<double>(&row[column])) figures.add(*figure);
    if (const auto* se = has_errors ? std::get_if<double>(&row[column + 1]) : nullptr)
      errors.add(*se);
  }
  if (figures.empty()) return "";
  const Rounding rounding =
      errors.high > 0 ? Rounding(errors.high, 1) : Rounding(figures.high - figures.low, 3);
  if (figures.low == figures.high) return "is always " + rounding(figures.low);
  return fmt::format("ranges from {} to {}", rounding(figures.low), rounding(figures.high));
}

Conclusion verdicts_of(const CsvTable& table, std::size_t column) {
  Conclusion conclusion{Outcome::holds};
  std::vector<std::string> counts;
  for (const std::string verdict : {"validated", "undecided", "not applicable", "not validated"}) {
    const auto count = std::ranges::count_if(
        table.rows, [&](const auto& row) { return row[column] == Field(verdict); });
    if (count == 0) continue;
    counts.push_back(fmt::format("{} {}", count, verdict));
    if (verdict != "validated")
      conclusion.outcome = verdict == "not validated" ? Outcome::fails : Outcome::open;
  }
  if (!counts.empty())
    conclusion.statement = table.header[column] + ": " + join(counts, ", ") + ".";
  return conclusion;
}

}  // namespace

Conclusions study_conclusions(const Json& result) {
  std::vector<std::string> swept;
  for (const Json* name : items_at(result, "study.swept")) swept.push_back(text_at(*name));
  Conclusions conclusions{
      {Outcome::fact,
       fmt::format("Variants of the {} in this study: {}.", text_at(result, "study.of"),
                   count_text(number_at(result, "study.variants").value_or(0))),
       "They differ in " + join(swept, ", ") + "."}};
  const CsvTable table = study_table(result);
  for (std::size_t column = swept.size(); column < table.header.size(); ++column) {
    const std::string& name = table.header[column];
    if (column > 0 && name == table.header[column - 1] + "_se") continue;
    if (Conclusion verdicts = verdicts_of(table, column); !verdicts.statement.empty()) {
      conclusions.push_back(std::move(verdicts));
    } else if (const std::string span = span_of(table, column);
               !span.empty() && conclusions.size() < kMostConclusions) {
      conclusions.push_back({Outcome::fact, fmt::format("{} {}.", name, span)});
    }
  }
  return conclusions;
}

void add_study(Page& page, const Json& result) {
  if (Plots plots = study_plots(result); !plots.empty()) {
    page.chapter("Curves");
    page.add(std::move(plots));
  }
  page.chapter("Table");
  page.add(study_text(result, items_at(result, "study.rows").size() <= kMostRows));
}

}  // namespace gumshoe::jobs::html
