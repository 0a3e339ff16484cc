// Blocks under headers such as "10 V, Value, u" and "20 V, Value, u".

#include <algorithm>
#include <set>

#include "jobs/read/table/layout/rearrange.hpp"
#include "jobs/read/table/layout/row_judge.hpp"
#include "jobs/read/table/words/figure_text.hpp"

namespace gumshoe::jobs {

bool lift_corner_titles(const Header& header, Account& account) {
  std::vector<GridRow>& rows = account.grid.rows;
  if (header.first == header.end || header.first != header.anchor) return false;
  const std::vector<GridCell> headings = rows[header.anchor].cells;
  const auto heads_a_block = [&](const GridRow& row) {
    return row.cells.size() == headings.size() && row.cells[0].column == headings[0].column &&
           std::equal(headings.begin() + 1, headings.end(), row.cells.begin() + 1, is_repeat_of);
  };
  const auto is_figure = [](const GridCell& cell) { return figure_in(cell).has_value(); };
  if (headings.size() < 2 || std::any_of(headings.begin() + 1, headings.end(), is_figure))
    return false;
  std::set<std::string> corners;
  for (const GridRow& row : rows) {
    if (heads_a_block(row)) corners.insert(row.cells[0].text);
  }
  const auto is_heading = [](const std::string& corner) {
    return is_one_of(parse_heading({corner}, 0).role, "lab|value");
  };
  if (corners.size() < 2 || std::ranges::any_of(corners, is_heading)) return false;

  std::vector<GridRow> lifted;
  for (GridRow& row : rows) {
    if (heads_a_block(row)) {
      lifted.push_back({row.line, {row.cells.front()}});
      row.cells.erase(row.cells.begin());
    }
    lifted.push_back(std::move(row));
  }
  rows = std::move(lifted);
  return true;
}

}  // namespace gumshoe::jobs
