#pragma once

#include <functional>
#include <string>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

struct Sheet {
  std::string name;
  bool hidden = false;
  /// Takes the name by which messages are to call the sheet.
  std::function<Grid(const std::string& place)> read;
};

/// Which of a workbook's sheets is wanted.
struct SheetChoice {
  const std::string& name;  ///< or a number from 1; empty for the one that fits
  const FitMeasure& fit;
};

/// Without a name it reads the one visible sheet that fits, refuses a workbook in which several
/// do, and warns of any other that could hold the data.
Grid read_chosen_sheet(const std::string& file, const std::vector<Sheet>& sheets,
                       const SheetChoice& choice);

}  // namespace gumshoe::jobs
