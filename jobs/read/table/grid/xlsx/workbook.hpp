#pragma once

#include <string>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// Reads the sheet that `choice` gives by name or by number from 1. Without a choice it reads the
/// one sheet that fits, and refuses a workbook in which several do.
Grid read_workbook(const SourceFile& file, const std::string& choice, const FitMeasure& fit);

}  // namespace gumshoe::jobs
