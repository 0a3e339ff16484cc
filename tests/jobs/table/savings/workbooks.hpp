#pragma once

#include <map>
#include <string>
#include <vector>

namespace gumshoe::testing {

using Cells = std::vector<std::vector<std::string>>;

/// The XML parts of a workbook, by their names in the archive.
using Parts = std::map<std::string, std::string>;

struct Sheet {
  std::string name;
  std::string xml;  ///< the content of <worksheet>
  bool hidden = false;
};

/// <sheetData> with numbers stored as numbers and the rest as inline text. A cell that starts with
/// "<c" is XML already.
std::string sheet_data(const Cells& rows);

/// Cell styles: 1 is a date, 2 is "0.000", 3 is a percentage, 4 is "dd/mm/yyyy".
Parts workbook_parts(const std::vector<Sheet>& sheets, const std::string& shared_strings = "",
                     bool dates_from_1904 = false);

std::string zipped(const Parts& parts, bool compress = true);

/// One sheet, with numbers stored as numbers.
std::string ods_workbook(const Cells& rows);

}  // namespace gumshoe::testing
