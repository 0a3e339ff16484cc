#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/header.hpp"

namespace gumshoe::jobs {

/// Fills `table.rows` from the rows of `body`, reading each cell as its column's type and checking
/// it against the column's range. Remarks on the decimal mark and the dates go to `format`.
void read_cells(const Grid& grid, const Header& header, const std::vector<const GridRow*>& body,
                const TableOptions& options, Table& table, std::vector<std::string>& format);

/// Refuses a name that is past the length limit.
void check_name(const std::string& file, const GridCell& cell);

/// Refuses a spreadsheet's error value, or a formula without a result.
void check_not_error(const std::string& file, const GridCell& cell, std::string_view what);

}  // namespace gumshoe::jobs
