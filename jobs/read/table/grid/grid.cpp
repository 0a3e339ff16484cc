#include "jobs/read/table/grid/grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "gumshoe/error.hpp"
#include "jobs/read/table/grid/ods/ods.hpp"
#include "jobs/read/table/grid/replaced_cells.hpp"
#include "jobs/read/table/grid/text/text_grid.hpp"
#include "jobs/read/table/grid/xls/xls.hpp"
#include "jobs/read/table/grid/xlsx/xlsx.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/spellings.hpp"

namespace gumshoe::jobs {
namespace {

Grid read_workbook(const SourceFile& file, const SheetChoice& choice) {
  if (!file.bytes.starts_with("PK")) return read_xls(file, choice);
  UnpackedSize unpacked(file.name);
  Package package(file, unpacked);
  if (package.has("_rels/.rels")) return read_xlsx(package, choice);
  if (package.has("content.xml") || package.has("encrypted-package"))
    return read_ods(package, choice);
  package.fail(
      "this is a zip archive but no xlsx or ods workbook. Save the table as xlsx or as CSV.");
}

}  // namespace

const GridCell* GridRow::at(std::size_t column) const {
  const auto found = std::ranges::lower_bound(cells, column, {}, &GridCell::column);
  return found != cells.end() && found->column == column ? &*found : nullptr;
}

std::string GridCell::shown() const {
  if (unit.empty()) return text;
  return text + (unit == "%" ? "" : " ") + unit;
}

std::string Grid::address(std::size_t line, std::size_t column) const {
  return separator != 0 ? fmt::format("column {}", column + 1) : "cell " + cell_name(line, column);
}

std::string cell_name(std::size_t line, std::size_t column) {
  std::string letters;
  for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  }
  return fmt::format("{}{}", letters, line);
}

bool is_workbook(const SourceFile& file) {
  return file.bytes.starts_with("PK\x03\x04") || file.bytes.starts_with("\xD0\xCF\x11\xE0");
}

Grid read_grid(const SourceFile& file, const TableOptions& options, const FitMeasure& fit) {
  Grid grid = is_workbook(file) ? read_workbook(file, {options.sheet, fit})
                                : read_text_grid(file, options.encoding, fit);
  grid.source = file.name;
  replace_cells(file.name, options, grid);
  if (grid.rows.empty()) refuse(file.name, 1, "the table is empty");
  Spellings spellings;
  for (GridRow& row : grid.rows) {
    for (GridCell& cell : row.cells) spellings.unify(cell.text);
  }
  return grid;
}

Warning located(std::string_view file, std::size_t line, std::string_view message) {
  return {fmt::format("{}:{}: {}", file, line, message), {std::string(file), line}};
}

void refuse(std::string_view file, std::size_t line, std::string_view message) {
  const Warning refusal = located(file, line, message);
  throw InputError(refusal.text, refusal.place);
}

void check_table_size(std::string_view file, std::size_t line, std::size_t rows,
                      std::size_t columns, std::size_t cells) {
  const auto check = [&](std::size_t count, std::size_t limit, std::string_view what) {
    if (count <= limit) return;
    refuse(file, line, fmt::format("the table is past the limit of {} {}", limit, what));
  };
  check(rows, limits::kRows, "rows");
  check(columns, limits::kColumns, "columns");
  check(cells, limits::kCells, "cells");
}

}  // namespace gumshoe::jobs
