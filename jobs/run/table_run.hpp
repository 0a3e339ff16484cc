#pragma once

#include <string>

#include "gumshoe/job.hpp"
#include "jobs/read/table/view.hpp"
#include "jobs/report/csv/csv.hpp"

namespace gumshoe::jobs {

/// The table of a job with the verb compare, as that job would read it.
TableView view_table(const Job& job);

/// lab, value and u, then the other roles that the table has. u is the standard uncertainty.
CsvTable tidy_table(const Table& table);

/// The keys columns, cells, more_lines, doubts and error (docs/tables.md).
Json view_json(const TableView& view);

/// Those, and the tidy table as `understood`, its `unit` and the `notes`.
std::string view_json_text(const TableView& view);

}  // namespace gumshoe::jobs
