#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/error.hpp"
#include "jobs/read/table/table.hpp"

namespace gumshoe::jobs {

/// A table of results as it was understood, for a person to check. It has the cells and the roles
/// so far even if the table is refused, which is when roles must be chosen.
struct TableView {
  /// If the headings run down the file's first column, "column" and "line" change places here.
  struct ColumnRole {
    std::size_t number = 0;  ///< from 1, as --column takes it
    std::string heading;
    std::string role;  ///< empty if it is not used
  };
  struct Line {
    std::size_t number = 0;
    std::vector<std::string> cells;  ///< one for each of `columns`
  };
  struct Doubt {
    std::size_t line = 0;    ///< 0 for the header
    std::size_t column = 0;  ///< 0 for the whole line
    std::string text;
  };

  std::vector<ColumnRole> columns;
  std::vector<Line> lines;
  std::size_t more_lines = 0;
  std::vector<Doubt> doubts;
  std::optional<Table> table;
  std::optional<InputError> refusal;  ///< exactly if there is no table
  Doubt fault;                        ///< where the refusal points
};

TableView view_results_table(const SourceFile& file, const TableOptions& options,
                             std::size_t most_lines);

/// The same for a table that read_table() reads.
TableView view_table_of(const SourceFile& file, const std::vector<Column>& columns,
                        const TableOptions& options, std::size_t most_lines);

/// The roles that --column takes for a table of results, each with what it means.
std::vector<std::pair<std::string, std::string>> result_roles();

}  // namespace gumshoe::jobs
