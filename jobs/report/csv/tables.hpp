#pragma once

#include <vector>

#include "jobs/report/csv/csv.hpp"

namespace gumshoe::jobs {

// The tables of each kind of result.
std::vector<CsvTable> model_tables(const Json& result);
std::vector<CsvTable> comparison_tables(const Json& result);
std::vector<CsvTable> link_tables(const Json& result);
std::vector<CsvTable> check_tables(const Json& result);
CsvTable study_table(const Json& result);

}  // namespace gumshoe::jobs
