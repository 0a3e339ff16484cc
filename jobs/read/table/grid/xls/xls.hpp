#pragma once

#include "jobs/read/table/grid/sheet/workbook.hpp"

namespace gumshoe::jobs {

/// Reads the stored constants of an Excel 97-2003 workbook, and warns of all that it cannot see.
Grid read_xls(const SourceFile& file, const SheetChoice& choice);

}  // namespace gumshoe::jobs
