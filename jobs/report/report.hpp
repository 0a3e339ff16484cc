#pragma once

#include <string>
#include <vector>

#include "jobs/report/csv/csv.hpp"
#include "jobs/report/html/html.hpp"

namespace gumshoe::jobs {

// A result in each form. They read the result alone, and judge nothing.
std::string result_text(const Json& result, bool full);
std::vector<CsvTable> result_tables(const Json& result);
/// The same for a result that has no heading yet.
std::vector<CsvTable> tables_of_kind(std::string_view kind, const Json& figures);

}  // namespace gumshoe::jobs
