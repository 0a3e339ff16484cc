#include "app/table/grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/input/limits.hpp"
#include "app/table/delimited.hpp"
#include "app/table/xlsx/workbook.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::app {

const GridCell* GridRow::at(std::size_t column) const {
  const auto found = std::ranges::lower_bound(cells, column, {}, &GridCell::column);
  return found != cells.end() && found->column == column ? &*found : nullptr;
}

bool is_workbook(const SourceFile& file) {
  return file.bytes.starts_with("PK\x03\x04") || file.bytes.starts_with("\xD0\xCF\x11\xE0");
}

Grid read_grid(const SourceFile& file, const TableOptions& options, const FitMeasure& fit) {
  Grid grid =
      is_workbook(file) ? read_workbook(file, options.sheet, fit) : read_delimited(file, fit);
  if (grid.rows.empty()) refuse(file.name, 1, "the table is empty");
  return grid;
}

std::string located(std::string_view file, std::size_t line, std::string_view message) {
  return fmt::format("{}:{}: {}", file, line, message);
}

void refuse(std::string_view file, std::size_t line, std::string_view message) {
  throw InputError(located(file, line, message));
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

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

std::string short_list(std::vector<std::string> parts) {
  constexpr std::size_t kShown = 20;
  if (parts.size() > kShown) {
    parts[kShown] = fmt::format("and {} more", parts.size() - kShown);
    parts.resize(kShown + 1);
  }
  return join(parts, ", ");
}

}  // namespace gumshoe::app
