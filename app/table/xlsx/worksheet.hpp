#pragma once

#include <string>
#include <vector>

#include "app/table/grid.hpp"
#include "app/table/xlsx/number_format.hpp"
#include "app/table/xlsx/package.hpp"

namespace gumshoe::app {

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

}  // namespace gumshoe::app
