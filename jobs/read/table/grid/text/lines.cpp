#include "jobs/read/table/grid/text/lines.hpp"

#include <algorithm>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

std::vector<TextLine> filled_lines(std::string_view text, const std::string& file) {
  std::vector<TextLine> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.find_first_not_of(" \t-=_+|:") == kNowhere) continue;
    lines.push_back({number, line});
    check_table_size(file, number, lines.size(), 0, 0);
  }
  return lines;
}

bool is_comment_line(std::string_view line) {
  return trim(line).starts_with('#') || trim(line).starts_with("//");
}

GridRow* RowAdder::add(std::size_t line, const std::vector<std::string>& fields, bool comment) {
  GridRow row{.line = line, .width = fields.size(), .comment = comment};
  for (std::size_t column = 0; column < fields.size(); ++column) {
    std::string text = tidy(fields[column]);
    if (text.empty()) continue;
    check_table_size(grid_->file, line, grid_->rows.size() + 1, column + 1, ++cells_);
    row.cells.push_back({std::move(text), line, column});
  }
  return row.cells.empty() ? nullptr : &grid_->rows.emplace_back(std::move(row));
}

}  // namespace gumshoe::jobs
