#pragma once

#include <string>
#include <vector>

#include "jobs/report/csv/tables.hpp"

namespace gumshoe::jobs {

/// One row for each item of the list `list` in each point, or for the point itself if `list` is
/// empty. The first column is the point. Items that have no `required` figure are passed over.
CsvTable point_table(std::string name, const JsonList& points, const std::string& list,
                     const std::vector<CsvColumn>& columns, const std::string& required = "");

/// `first`, then the uncertainties, intervals and verdict of the quantity at `prefix`.
std::vector<CsvColumn> quantity_columns(std::vector<CsvColumn> first, const std::string& prefix);

std::vector<CsvColumn> bilateral_columns();

}  // namespace gumshoe::jobs
