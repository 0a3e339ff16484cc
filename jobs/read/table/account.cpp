#include "jobs/read/table/account.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {

Account::Account(std::vector<Column> wanted_columns, TableOptions settings, bool of_results)
    : columns(std::move(wanted_columns)), options(std::move(settings)), results(of_results) {
  if (wanted("u") != nullptr && wanted("k") == nullptr) columns.push_back({"k"});
}

const Column* Account::wanted(std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &Column::name);
  return found != columns.end() ? &*found : nullptr;
}

bool Account::requires_column(std::string_view name) const {
  const Column* column = wanted(name);
  return column != nullptr && column->required;
}

Spot Account::in_file(Spot spot) const {
  if (const auto moved = origins.find({spot.line, spot.column}); moved != origins.end())
    return moved->second;
  if (!turned) return spot;
  if (spot.column == kNowhere) spot.column = grid.rows.front().cells.front().column;
  return {spot.column + 1, spot.line - 1};
}

Warning Account::placed(Spot spot, std::string_view message) const {
  const auto [line, column] = in_file(spot);
  if (column == kNowhere) return located(grid.file, line, message);
  Warning warning =
      located(grid.file, line, fmt::format("{} ({})", message, grid.address(line, column)));
  warning.place.key = fmt::format("column {}", column + 1);
  return warning;
}

void Account::note(std::string text) {
  if (said_.insert(text).second) format.push_back(std::move(text));
}

void Account::warn(Spot spot, std::string_view message) {
  Warning warning = placed(spot, message);
  if (said_.insert(warning.text).second) warnings.push_back(std::move(warning));
}

void Account::warn(const Remark& remark, std::string_view message) {
  warnings.push_back(located(grid.file, remark.line, message));
}

void Account::refuse(Spot spot, std::string_view message) const {
  const Warning refusal = placed(spot, message);
  throw InputError(refusal.text, refusal.place);
}

void Account::refuse_cell(Spot spot, std::string_view fault) const {
  std::vector<std::string> ways;
  if (spot.column != kNowhere) ways.push_back("say what the cell holds with " + cell_flag(spot));
  const auto row =
      std::ranges::find_if(grid.rows.rbegin(), grid.rows.rend(), [&](const GridRow& each) {
        return each.line == spot.line && (!in_panels || each.cells.front().column <= spot.column);
      });
  if (row != grid.rows.rend())
    ways.push_back("leave its row out with " + row_flag("skip-rows", *row));
  refuse(spot, fmt::format("{} Correct it, or {}.", fault, join(ways, ", or ")));
}

std::string Account::cell_flag(Spot spot) const {
  const auto [line, column] = in_file(spot);
  return fmt::format("--cell {}{}=TEXT (the key 'cells')",
                     options.named_for_several ? grid.source + ":" : "", cell_name(line, column));
}

std::string Account::row_flag(std::string_view flag, const GridRow& row) const {
  if (turned || in_panels) return fmt::format("--{} {}", flag, in_quotes(row.cells.front().text));
  return fmt::format("--{} {}", flag, row.line);
}

bool Account::keeps(const GridRow& row) const {
  return std::ranges::any_of(options.keep_rows,
                             [&](const auto& entry) { return lists_row(entry, row, !turned); });
}

bool lists_row(std::string_view entry, const GridRow& row, bool by_line) {
  const char* end = entry.data() + entry.size();
  std::size_t first = 0;
  std::from_chars_result read = std::from_chars(entry.data(), end, first);
  std::size_t last = first;
  if (read.ec == std::errc{} && read.ptr != end && *read.ptr == '-') {
    read = std::from_chars(read.ptr + 1, end, last);
  }
  if (read.ec == std::errc{} && read.ptr == end) {
    return by_line && row.line >= first && row.line <= last;
  }
  return std::ranges::find(row.cells, entry, &GridCell::text) != row.cells.end();
}

std::string column_flag(std::string_view role, const Heading& heading) {
  return fmt::format("--column {}={}", role, heading.column + 1);
}

std::string title_of(const Heading& heading) {
  if (!heading.text.empty()) return in_quotes(heading.text);
  return fmt::format("column {} (no heading)", heading.column + 1);
}

std::string quoted_remark(std::string_view text) {
  constexpr std::size_t kLongest = 300;
  return text.size() > kLongest ? in_quotes(text) : "'" + printable(text) + "'";
}

std::string text_of(const GridRow& row) {
  std::string text;
  for (const GridCell& cell : row.cells) {
    if (!cell.merged) text.append(text.empty() ? "" : " ").append(cell.shown());
  }
  return text;
}

}  // namespace gumshoe::jobs
