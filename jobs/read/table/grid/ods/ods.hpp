#pragma once

#include "jobs/read/table/grid/sheet/package.hpp"
#include "jobs/read/table/grid/sheet/workbook.hpp"

namespace gumshoe::jobs {

/// Reads an OpenDocument spreadsheet (ISO/IEC 26300).
Grid read_ods(Package& package, const SheetChoice& choice);

}  // namespace gumshoe::jobs
