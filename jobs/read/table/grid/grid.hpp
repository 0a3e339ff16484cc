#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/table.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

struct GridCell {
  enum class Kind : std::uint8_t {
    text,
    number,  ///< stored as a number in a workbook, so its decimal mark is certain
    date,    ///< stored as a date in a workbook; the text is ISO 8601
    error    ///< #DIV/0!, or a formula that was saved without its result
  };
  /// Tidied, never empty. What a workbook shows raised is in Unicode's superscripts.
  std::string text;
  std::size_t line = 0;
  std::size_t column = 0;
  double shown_digit = 0;  ///< the last digit that a workbook's number format shows, or 0
  Kind kind = Kind::text;
  bool merged = false;  ///< a copy of the merged cell above
  bool struck = false;  ///< struck through as a whole
  bool hidden = false;  ///< by its column or by its number format
  std::size_t columns_spanned = 1;
  /// What a number format shows after the number: "mV", "%". A percentage is scaled as it is shown.
  std::string unit;

  /// The text with its unit.
  [[nodiscard]] std::string shown() const;
};

struct GridRow {
  std::size_t line = 0;
  std::vector<GridCell> cells;  ///< those that are not empty, from left to right
  std::size_t width = 0;        ///< fields in a line of text, empty ones included; 0 in a sheet
  bool comment = false;
  bool hidden = false;

  /// Null for an empty cell.
  [[nodiscard]] const GridCell* at(std::size_t column) const;
};

/// The cells of a file in any format, before anything is known of their meaning.
struct Grid {
  std::string file;           ///< with the sheet, if there is one
  std::vector<GridRow> rows;  ///< those that are not empty
  char separator = 0;         ///< 0 for a sheet, ' ' for columns that are set off by spaces
  bool dates_from_1904 = false;
  std::vector<std::string> format;      ///< remarks on whatever differs from plain CSV
  std::vector<Warning> warnings;        ///< what was guessed, or could not be seen
  bool formulas_read_as_empty = false;  ///< so an empty cell may not be one (xls)
  std::string source;                   ///< the file's name alone

  /// For a message that names the line already: "cell B7" in a sheet, "column 2" in text.
  [[nodiscard]] std::string address(std::size_t line, std::size_t column) const;
  [[nodiscard]] std::string address(const GridCell& cell) const {
    return address(cell.line, cell.column);
  }
};

/// How well a grid suits the caller, which decides between separators and between sheets.
struct Fit {
  bool complete = false;  ///< it has every column that is needed
  std::size_t columns = 0;

  friend bool operator<(const Fit& a, const Fit& b) {
    return a.complete != b.complete ? b.complete : a.columns < b.columns;
  }
};
using FitMeasure = std::function<Fit(const Grid&)>;

/// "B7", for a line from 1 and a column from 0.
std::string cell_name(std::size_t line, std::size_t column);

/// Whether the file is to be read as a workbook rather than as text.
bool is_workbook(const SourceFile& file);

/// Reads a table in text or a workbook's sheet. The grid has at least one row.
Grid read_grid(const SourceFile& file, const TableOptions& options, const FitMeasure& fit);

/// "file:line: message"
Warning located(std::string_view file, std::size_t line, std::string_view message);

/// Throws InputError with the located message.
[[noreturn]] void refuse(std::string_view file, std::size_t line, std::string_view message);

/// Refuses a table that has grown past the limit on rows, columns or cells.
void check_table_size(std::string_view file, std::size_t line, std::size_t rows,
                      std::size_t columns, std::size_t cells);

}  // namespace gumshoe::jobs
