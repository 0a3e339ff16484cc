#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/grid/sheet/package.hpp"
#include "jobs/read/table/grid/xlsx/cell_styles.hpp"

namespace gumshoe::jobs {

/// What the sheets of an xlsx workbook share.
struct WorkbookContext {
  std::vector<XlsxString> strings;
  XlsxStyles styles;
  bool dates_from_1904 = false;
  bool needs_calculation = false;  ///< its writer does not vouch for the formulas' stored results
};

/// `place` is how messages name the sheet.
Grid read_worksheet(Package& package, const std::string& part, const std::string& place,
                    const WorkbookContext& context);

}  // namespace gumshoe::jobs
