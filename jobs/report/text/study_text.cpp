#include "jobs/report/text/study_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/report/csv/tables.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostRowsShown = 60;

Figure figure_called(const CsvTable& table, const std::vector<Field>& row,
                     const std::string& name) {
  const auto column = std::find(table.header.begin(), table.header.end(), name);
  if (column == table.header.end()) return std::nullopt;
  const auto* number = std::get_if<double>(&row[column - table.header.begin()]);
  return number != nullptr && *number != 0 ? Figure(*number) : std::nullopt;
}

std::string cell_text(const CsvTable& table, const std::vector<Field>& row, std::size_t column,
                      bool swept) {
  const std::string& name = table.header[column];
  if (const auto* text = std::get_if<std::string>(&row[column])) return *text;
  const auto* number = std::get_if<double>(&row[column]);
  if (number == nullptr) return fixed(std::nullopt, 0);
  if (swept) return fmt::format("{}", *number);
  if (name.ends_with("_se")) return significant(*number, 1);
  if (const Figure se = figure_called(table, row, name + "_se")) return Rounding(se, 1)(*number);
  if (const Figure u = figure_called(table, row, name + "_u")) return Rounding(u, 2)(*number);
  // Enough digits for a value whose uncertainty is far smaller, and is not known here.
  return fmt::format("{:.{}g}", *number, std::abs(*number) < 100 ? 6 : 10);
}

}  // namespace

Text study_text(const Json& result, bool full) {
  const CsvTable table = study_table(result);
  const std::size_t swept = json_at(result, "study.swept").size();
  const std::size_t shown = full ? table.rows.size() : std::min(table.rows.size(), kMostRowsShown);
  const auto is_error = [&](std::size_t i) {
    return i > 0 && table.header[i] == table.header[i - 1] + "_se";
  };
  std::vector<std::string> cells;
  for (std::size_t i = 0; i < table.header.size(); ++i)
    cells.push_back(is_error(i) ? "± se" : table.header[i]);
  TextTable text("");
  text.add(cells);
  for (std::size_t row = 0; row < shown; ++row) {
    for (std::size_t i = 0; i < cells.size(); ++i)
      cells[i] = cell_text(table, table.rows[row], i, i < swept);
    text.add(cells);
  }
  const std::size_t hidden = table.rows.size() - shown;
  return fmt::format("A study of {} variants\n",
                     count_text(number_at(result, "study.variants").value_or(0))) +
         text.text() +
         (hidden > 0
              ? paragraph(fmt::format("and {} more rows (--full or --csv lists all)", hidden))
              : "") +
         "\n";
}

}  // namespace gumshoe::jobs
