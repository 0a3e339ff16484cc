#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/words/heading.hpp"

namespace gumshoe::jobs {

/// A cell, or a whole row, of the grid that is being read.
struct Spot {
  std::size_t line = 0;
  std::size_t column = kNowhere;

  Spot(std::size_t row, std::size_t position = kNowhere) : line(row), column(position) {}
  Spot(const GridRow& row) : line(row.line) {}
  Spot(const GridCell& cell) : line(cell.line), column(cell.column) {}
  Spot(const Heading& heading) : line(heading.line), column(heading.column) {}
};

/// A title, a footnote or a comment.
struct Remark {
  std::size_t line = 0;  ///< in the file, even if the grid is turned
  std::string text;
};

/// What is asked of one table, and all that the stages of reading have to say about it.
class Account {
 public:
  /// Whoever asks for `u` gets `k` too. `results` is for laboratories' results.
  Account(std::vector<Column> wanted_columns, TableOptions settings, bool of_results);

  std::vector<Column> columns;
  TableOptions options;
  bool results;

  Grid grid;
  bool turned = false;     ///< the grid's rows are the file's columns
  bool in_panels = false;  ///< the grid has several rows for one line of the file
  /// Of cells that were moved: where each line and column of the grid is in the file.
  std::map<std::pair<std::size_t, std::size_t>, Spot> origins;
  bool read_relative = false;  ///< some uncertainty is read as a fraction of its value
  std::vector<Remark> remarks;
  std::deque<GridCell> split_cells;  ///< the items of cells that hold lists

  std::vector<std::string> format;  ///< whatever differs from a plain table, for the notes
  std::vector<Warning> warnings;

  [[nodiscard]] const Column* wanted(std::string_view name) const;
  [[nodiscard]] bool requires_column(std::string_view name) const;

  /// Where a spot of the grid is in the file.
  [[nodiscard]] Spot in_file(Spot spot) const;
  /// These say each thing once.
  void note(std::string text);
  void warn(Spot spot, std::string_view message);
  void warn(const Remark& remark, std::string_view message);
  [[noreturn]] void refuse(Spot spot, std::string_view message) const;
  /// For a fault in one cell of data. It adds the two ways out: another text, or no such row.
  [[noreturn]] void refuse_cell(Spot spot, std::string_view fault) const;

  /// "--cell B7=TEXT (the key 'cells')"
  [[nodiscard]] std::string cell_flag(Spot spot) const;
  /// "--skip-rows 7"; where rows are not lines, the row's name stands for the line.
  [[nodiscard]] std::string row_flag(std::string_view flag, const GridRow& row) const;
  /// Whether --keep-rows lists the row.
  [[nodiscard]] bool keeps(const GridRow& row) const;

 private:
  [[nodiscard]] Warning placed(Spot spot, std::string_view message) const;

  std::set<std::string> said_;
};

/// Whether an entry of --skip-rows or --keep-rows means this row: "7", "7-9" or a name in it.
bool lists_row(std::string_view entry, const GridRow& row, bool by_line);

/// "--column u=3"
std::string column_flag(std::string_view role, const Heading& heading);

/// The heading in quotes, or "column 3 (no heading)".
std::string title_of(const Heading& heading);

/// In quotes, and whole unless it is very long: what matters in a remark often ends it.
std::string quoted_remark(std::string_view text);

/// The cells of a row as one text.
std::string text_of(const GridRow& row);

}  // namespace gumshoe::jobs
