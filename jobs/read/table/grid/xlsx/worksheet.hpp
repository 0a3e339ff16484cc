#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/grid/xlsx/number_format.hpp"
#include "jobs/read/table/grid/xlsx/package.hpp"

namespace gumshoe::jobs {

/// What the sheets of a workbook share.
struct WorkbookContext {
  std::string file;
  std::vector<std::string> strings;
  std::vector<NumberFormat> formats;  ///< by a cell's style index
  bool dates_from_1904 = false;
  bool several_sheets = false;
};

/// `place` is how messages name the sheet.
Grid read_worksheet(Package& package, const std::string& part, const std::string& place,
                    const WorkbookContext& context);

/// The tidied text of a shared or inline string, which may come in runs of different fonts.
std::string string_text(pugi::xml_node item);

}  // namespace gumshoe::jobs
