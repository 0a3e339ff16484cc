#pragma once

#include "jobs/read/table/grid/sheet/package.hpp"
#include "jobs/read/table/grid/sheet/workbook.hpp"

namespace gumshoe::jobs {

/// Reads an Office Open XML workbook (ECMA-376).
Grid read_xlsx(Package& package, const SheetChoice& choice);

}  // namespace gumshoe::jobs
