#pragma once

#include <vector>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

enum class Unmeasured { keep, leave_out };

/// Reads the grid that best fits `columns`.
Grid read_grid_for(const SourceFile& file, const std::vector<Column>& columns,
                   const TableOptions& options);

/// Finds the header and the data in a grid, and reads them as `read_table` describes.
Table interpret(const Grid& grid, const std::vector<Column>& columns, const TableOptions& options,
                Unmeasured unmeasured);

}  // namespace gumshoe::jobs
