#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

struct TextLine {
  std::size_t number = 0;
  std::string_view text;
};

/// The lines that are neither blank nor rules such as "-----", within the limit on rows.
std::vector<TextLine> filled_lines(std::string_view text, const std::string& file);

bool is_comment_line(std::string_view line);

/// Adds rows to a grid, within the limits.
class RowAdder {
 public:
  explicit RowAdder(Grid& grid) : grid_(&grid) {}

  /// A field may be empty. Returns the row, or null if all are.
  GridRow* add(std::size_t line, const std::vector<std::string>& fields, bool comment = false);

 private:
  Grid* grid_;
  std::size_t cells_ = 0;
};

}  // namespace gumshoe::jobs
