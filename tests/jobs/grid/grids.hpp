#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "tests/jobs/table/reading.hpp"

namespace gumshoe::testing {

/// The grid of a caller that knows no heading.
inline jobs::Grid grid_of(const std::string& bytes, const jobs::TableOptions& options = {}) {
  return jobs::read_grid({"t.csv", bytes}, options, [](const jobs::Grid&) { return jobs::Fit{}; });
}

inline std::string grid_refusal(const std::string& bytes, const jobs::TableOptions& options = {}) {
  return refusal_of([&] { grid_of(bytes, options); });
}

/// A line for each row, with | between its cells. Marks: ~ struck through, ? hidden, ! an error,
/// " a copy of the merged cell above, and a format's unit in braces.
inline Texts picture(const jobs::Grid& grid) {
  Texts lines;
  for (const jobs::GridRow& row : grid.rows) {
    std::string& line = lines.emplace_back(row.hidden ? "?" : "");
    std::size_t column = 0;
    for (const jobs::GridCell& cell : row.cells) {
      line.append(cell.column - column, '|');
      column = cell.column;
      if (cell.struck) line += '~';
      if (cell.hidden) line += '?';
      if (cell.kind == jobs::GridCell::Kind::error) line += '!';
      if (cell.merged) line += '"';
      line += cell.unit.empty() ? cell.text : cell.text + '{' + cell.unit + '}';
    }
  }
  return lines;
}

inline Texts picture(const std::string& bytes) {
  return picture(grid_of(bytes));
}

}  // namespace gumshoe::testing
