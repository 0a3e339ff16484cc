#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/grid/sheet/package.hpp"
#include "jobs/read/table/grid/sheet/shown_cell.hpp"

namespace gumshoe::jobs {

struct CellPosition {
  std::size_t line = 0;    ///< from 1
  std::size_t column = 0;  ///< from 0
};

/// Gathers the cells of a sheet in any format into a grid, within the limits.
class SheetBuilder {
 public:
  /// `place` is how messages name the sheet. `unpacked` must outlive the builder.
  SheetBuilder(const std::string& place, UnpackedSize& unpacked)
      : grid_{.file = place}, unpacked_(&unpacked) {}

  /// Cells come row by row, from left to right. An empty one is passed over.
  void add(CellPosition at, ShownCell shown, bool row_hidden = false);
  void merge(CellPosition first, CellPosition last) { ranges_.push_back({first, last}); }
  /// A comment that pops up beside a cell.
  void add_comment(CellPosition at, const std::string& text);
  void note_conditional_format();

  [[nodiscard]] Grid& grid() { return grid_; }
  Grid finish();

 private:
  struct Range {
    CellPosition first;
    CellPosition last;
  };
  // The cells that share a cause for a warning.
  struct Cases {
    std::size_t line = 0;
    std::vector<std::string> shown;
  };

  void count(std::size_t line, std::size_t column, std::size_t bytes);
  void cover(const Range& range, std::vector<GridCell>& copies);
  void warn(const Cases& cases, std::string_view cause);

  Grid grid_;
  UnpackedSize* unpacked_;
  std::size_t cells_ = 0;
  std::vector<Range> ranges_;
  Cases struck_parts_;
  Cases scaled_;
  Cases weighty_comments_;
  std::vector<std::string> other_comments_;
  bool conditional_format_ = false;
};

}  // namespace gumshoe::jobs
