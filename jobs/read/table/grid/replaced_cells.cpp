#include "jobs/read/table/grid/replaced_cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

// The cell "AB12", without its text.
std::optional<GridCell> cell_named(std::string_view name) {
  std::size_t column = 0;
  for (; !name.empty() && is_letter(name.front()) && column <= limits::kColumns;
       name.remove_prefix(1)) {
    column = column * 26 + static_cast<std::size_t>((name.front() & ~' ') - 'A' + 1);
  }
  std::size_t line = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), line);
  if (error != std::errc{} || end != name.data() + name.size() || line == 0 || column == 0 ||
      column > limits::kColumns) {
    return std::nullopt;
  }
  return GridCell{.line = line, .column = column - 1};
}

void put_cell(GridCell cell, Grid& grid) {
  auto row = std::ranges::lower_bound(grid.rows, cell.line, {}, &GridRow::line);
  if (row == grid.rows.end() || row->line != cell.line) {
    refuse(grid.file, cell.line, "--cell (the key 'cells') names a line that holds nothing");
  }
  auto at = std::ranges::lower_bound(row->cells, cell.column, {}, &GridCell::column);
  const bool filled = at != row->cells.end() && at->column == cell.column;
  grid.format.push_back(fmt::format("{} read as {} in place of {}",
                                    cell_name(cell.line, cell.column), in_quotes(cell.text),
                                    filled ? in_quotes(at->shown()) : "nothing"));
  if (filled) {
    cell.columns_spanned = at->columns_spanned;
    at = row->cells.erase(at);
  }
  if (row->width > 0) row->width = std::max(row->width, cell.column + 1);
  if (!cell.text.empty()) row->cells.insert(at, std::move(cell));
  if (row->cells.empty()) grid.rows.erase(row);
}

}  // namespace

void replace_cells(std::string_view name, const TableOptions& options, Grid& grid) {
  for (const auto& [address, text] : options.cells) {
    const std::size_t colon = address.rfind(':');
    std::optional<GridCell> cell =
        cell_named(colon == kNowhere ? address : address.substr(colon + 1));
    if (!cell) {
      refuse(grid.file, 1,
             fmt::format("--cell (the key 'cells') names {}, which is no cell such as B7",
                         in_quotes(address)));
    }
    const bool is_here = colon == kNowhere || address.substr(0, colon) == name;
    if (!is_here && options.named_for_several) continue;
    if (!is_here || (colon == kNowhere && options.named_for_several)) {
      refuse(grid.file, cell->line,
             fmt::format("--cell (the key 'cells') must say which file it means, as in {}:{}", name,
                         cell_name(cell->line, cell->column)));
    }
    cell->text = tidy(text);
    put_cell(std::move(*cell), grid);
  }
}

}  // namespace gumshoe::jobs
