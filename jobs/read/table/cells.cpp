#include "jobs/read/table/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/read/table/dates.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// One column from top to bottom, with null for a cell that is empty or marked as missing.
using ColumnCells = std::vector<const GridCell*>;

ColumnCells column_cells(const std::vector<const GridRow*>& body, std::size_t position,
                         ColumnType type) {
  // "NA" is as good a name as any.
  const bool textual = type == ColumnType::name || type == ColumnType::text;
  ColumnCells cells;
  cells.reserve(body.size());
  for (const GridRow* row : body) {
    const GridCell* cell = row->at(position);
    const bool missing =
        cell == nullptr || (textual ? is_dash(cell->text) : is_not_measured(cell->text));
    cells.push_back(missing ? nullptr : cell);
  }
  return cells;
}

// The rule that a number breaks in a standard column, or "".
std::string_view broken_rule(std::string_view column, const GridCell& cell,
                             const PrintedNumber& number) {
  if (!is_standard_name(column)) return "";
  if (column != "dof" && !std::isfinite(number.value)) return "be finite";
  if (column == "value") return cell.merged ? "not be merged over several rows" : "";
  if (number.concise_u) return "not have a figure in brackets";
  if (column == "u" || column == "U") return number.value < 0 ? "not be negative" : "";
  return (column == "k" || column == "dof") && number.value <= 0 ? "be positive" : "";
}

double read_flag(const std::string& file, const GridCell& cell, std::string_view what) {
  const std::string word = lower_case(cell.text);
  if (is_one_of(word, "yes|y|true|t|1|1.0|included|include|ja|wahr|oui|vrai|si|sí|✓|✔")) return 1;
  if (is_one_of(word, "no|n|false|f|0|0.0|excluded|exclude|nein|falsch|non|faux|✗|✘")) return 0;
  refuse(file, cell.line,
         fmt::format("{} is {}, but it must be yes or no", what, in_quotes(cell.text)));
}

// "u of 'PTB'"
std::string cell_title(const Table& table, const Row& row, const std::string& column) {
  const Cell& lab = table.cell(row, "lab");
  return lab.empty ? column : fmt::format("{} of {}", column, in_quotes(lab.text));
}

void read_column(const ColumnCells& cells, std::size_t c, const NumberReader& numbers,
                 Table& table) {
  const Column& column = table.columns[c];
  const bool needs_name = is_one_of(column.name, "lab|point|loop") ||
                          (column.required && column.type == ColumnType::name);
  for (std::size_t r = 0; r < cells.size(); ++r) {
    Row& row = table.rows[r];
    if (cells[r] == nullptr) {
      if (!needs_name) continue;
      refuse(table.file, row.line,
             fmt::format("{} is blank. Fill it in on every row.",
                         cell_title(table, row, column.name)));
    }
    const GridCell& source = *cells[r];
    const std::string what = cell_title(table, row, column.name);
    check_not_error(table.file, source, what);
    Cell& cell = row.cells[c];
    cell = {false, source.text};
    if (column.type == ColumnType::name) check_name(table.file, source);
    if (column.type == ColumnType::flag) cell.number.value = read_flag(table.file, source, what);
    if (column.type != ColumnType::number) continue;
    cell.number = numbers.read(source, what);
    if (const auto rule = broken_rule(column.name, source, cell.number); !rule.empty()) {
      refuse(table.file, source.line,
             fmt::format("{} is {}, but it must {}", what, source.text, rule));
    }
  }
}

}  // namespace

void check_name(const std::string& file, const GridCell& cell) {
  if (cell.text.size() <= limits::kNameBytes) return;
  refuse(file, cell.line,
         fmt::format("the name {} is longer than the limit of {} bytes", in_quotes(cell.text),
                     limits::kNameBytes));
}

void check_not_error(const std::string& file, const GridCell& cell, std::string_view what) {
  if (cell.kind != GridCell::Kind::error) return;
  refuse(file, cell.line,
         fmt::format("{} is {}, {}", what, in_quotes(cell.text),
                     cell.text.starts_with('=')
                         ? "a formula without a stored result. Open the workbook in a spreadsheet "
                           "program and save it."
                         : "a spreadsheet error. Correct the cell, or empty it."));
}

void read_cells(const Grid& grid, const Header& header, const std::vector<const GridRow*>& body,
                const TableOptions& options, Table& table, std::vector<std::string>& format) {
  const std::size_t count = table.columns.size();
  for (const GridRow* row : body) table.rows.push_back({row->line, std::vector<Cell>(count)});

  std::vector<ColumnCells> cells(count);
  ColumnCells figures;
  for (std::size_t c = 0; c < count; ++c) {
    const std::optional<Heading>& heading = header.matched[c];
    if (!heading) continue;
    cells[c] = column_cells(body, heading->column, table.columns[c].type);
    if (table.columns[c].type != ColumnType::number) continue;
    std::ranges::copy_if(cells[c], std::back_inserter(figures),
                         [](const GridCell* cell) { return cell != nullptr; });
  }
  const NumberReader numbers(grid, figures, options.decimal);
  if (numbers.decimal_comma()) format.emplace_back("decimal commas");

  for (std::size_t c = 0; c < count; ++c) {
    if (table.columns[c].type != ColumnType::date) {
      read_column(cells[c], c, numbers, table);
      continue;
    }
    const auto dates = read_dates(grid, cells[c], options, format, table.warnings);
    for (std::size_t r = 0; r < dates.size(); ++r) {
      const std::optional<double>& date = dates[r];
      if (date) table.rows[r].cells[c] = {false, cells[c][r]->text, {*date, 1}};
    }
  }
}

}  // namespace gumshoe::jobs
