#pragma once

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// Puts the texts of --cell into the grid of the file called `name`, and notes each change.
void replace_cells(std::string_view name, const TableOptions& options, Grid& grid);

}  // namespace gumshoe::jobs
