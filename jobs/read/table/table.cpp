#include "jobs/read/table/table.hpp"

#include <algorithm>

#include "jobs/read/table/interpret.hpp"

namespace gumshoe::jobs {

std::size_t Table::index(std::string_view column) const {
  return std::ranges::find(columns, column, &Column::name) - columns.begin();
}

bool Table::has(std::string_view column) const {
  const std::size_t c = index(column);
  return c < present.size() && present[c];
}

const Cell& Table::cell(const Row& row, std::string_view column) const {
  static const Cell kEmpty;
  const std::size_t c = index(column);
  return c < row.cells.size() ? row.cells[c] : kEmpty;
}

std::string Table::place(const Row& row) const {
  return file + ':' + std::to_string(row.line);
}

Table read_table(const SourceFile& file, const std::vector<Column>& columns,
                 const TableOptions& options) {
  return Reading{{columns, options, false}}.read(file);
}

}  // namespace gumshoe::jobs
