#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/error.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/source_file.hpp"

namespace gumshoe::jobs {

enum class ColumnType { name, text, number, date, flag };
enum class DateOrder { detect, day_first, month_first, year_first };
enum class DecimalMark { detect, point, comma };

/// A column that the caller wants. The standard names (lab, value, u, U, k, dof, point, loop,
/// date, include) are also found by their common aliases; any other by its own name, in any case.
struct Column {
  std::string name;
  ColumnType type = ColumnType::number;
  bool required = false;
};

/// One --column ROLE=HEADING. The heading may also be a column's number or letter.
struct NamedColumn {
  std::string role;
  std::string heading;
};

/// One --cell B7=TEXT. The address may start with the file's name and a colon.
struct ReplacedCell {
  std::string address;
  std::string text;  ///< empty to clear the cell
};

/// Settings for what a file leaves ambiguous. Each has a flag and a scenario key.
struct TableOptions {
  std::string sheet;                          ///< --sheet, `sheet`
  DateOrder date_order = DateOrder::detect;   ///< --dates, `dates`: day-first, month-first
  DecimalMark decimal = DecimalMark::detect;  ///< --decimal, `decimal`: point, comma
  std::optional<double> k;                    ///< --k, `k`
  bool dates_matter = false;                  ///< if not, dates that cannot be read are left out
  std::string encoding;                       ///< --encoding, `encoding`; empty to detect it
  std::vector<NamedColumn> named;             ///< --column, `columns`
  bool named_for_several = false;             ///< `named` serves other tables too
  bool rest_is_ignored = false;               ///< columns that are not read draw no warning
  std::vector<std::string> skip_rows;         ///< --skip-rows: lines, ranges of lines, or names
  std::vector<std::string> keep_rows;         ///< --keep-rows: those that are no summaries
  std::vector<ReplacedCell> cells;            ///< --cell, `cells`
  /// Of results: the unit of values that state none. Any other table is converted to it.
  std::string unit;
};

struct Cell {
  bool empty = true;     ///< also for a dash, and in a column that the file lacks
  std::string text;      ///< trimmed
  PrintedNumber number;  ///< a date is in days from 1970-01-01; a flag is 0 or 1
  std::string unit;      ///< of a number, if the file states one
};

struct Row {
  std::size_t line = 0;           ///< in the file or the sheet, from 1
  std::vector<Cell> cells;        ///< one for each wanted column, in the caller's order
  std::size_t place_in_line = 0;  ///< tells apart the rows that a wide table has on one line
};

struct Table {
  std::string file;
  std::vector<Column> columns;
  std::vector<bool> present;
  std::vector<Row> rows;
  std::vector<std::string> notes;  ///< how the file was read: which column as what
  std::vector<Warning> warnings;   ///< what was left out, or not understood
  std::string unit;                ///< of `value`, if the file states one
  std::optional<double> coverage;  ///< if the file states one

  [[nodiscard]] bool has(std::string_view column) const;
  /// The position of a column in `columns`; `columns.size()` for one that was not asked for.
  [[nodiscard]] std::size_t index(std::string_view column) const;
  /// An empty cell for a column that was not asked for.
  [[nodiscard]] const Cell& cell(const Row& row, std::string_view column) const;
  /// "results.csv:12"
  [[nodiscard]] std::string place(const Row& row) const;
};

/// Reads a table in any format and layout (docs/tables.md). Throws InputError that names the file,
/// the line and the cause.
///
/// A caller that asks for `u` gets the uncertainty in whichever form the file has it (u, U with k,
/// 12.345(67)): the standard uncertainty of a row is always cell `u` divided by cell `k`, and the
/// table gains that `k` column (1 for a standard uncertainty).
Table read_table(const SourceFile& file, const std::vector<Column>& columns,
                 const TableOptions& options);

/// A matrix with laboratories' names along its first row and first column.
struct LabelledMatrix {
  std::vector<std::string> labels;
  std::vector<PrintedNumber> entries;  ///< row by row, rows in the order of `labels`
  std::vector<Warning> warnings;
  std::vector<std::string> notes;
};
LabelledMatrix read_matrix(const SourceFile& file, const TableOptions& options);

/// Reads a table of results, or a NIST Consensus Builder file: lab, value, u, k, dof, point, loop,
/// date, include, then `extra`. A row whose value is not measured is left out, with a warning.
/// With `needs_u` false (a budget is given elsewhere), u may be absent or empty.
Table read_results_table(const SourceFile& file, const std::vector<Column>& extra,
                         const TableOptions& options, bool needs_u = true);

}  // namespace gumshoe::jobs
