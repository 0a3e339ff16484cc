#pragma once

#include <string>

namespace gumshoe::jobs {

/// What FreeXL finds in the workbook at `path`, a record to a line:
///
///     sheet NAME
///     KIND LINE COLUMN TEXT    a cell of that sheet; KIND is number, date or text
///
/// It is empty if FreeXL cannot read the workbook. FreeXL trusts sizes that the file states, and a
/// damaged one can crash it, so this runs only under run_isolated().
std::string list_xls(const char* path);

}  // namespace gumshoe::jobs
