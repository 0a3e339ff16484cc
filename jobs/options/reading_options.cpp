#include "jobs/options/options.hpp"

namespace gumshoe::jobs {

std::vector<Option> reading_options() {
  using enum Option::Takes;
  const std::vector both{Verb::compare, Verb::link};
  // clang-format off
  return {
      {"column", texts, "ROLE=HEADING", "What a column holds, by its heading or number: lab, value, u,\nU, k, dof, point, ..., or ignore. It may be repeated", both},
      {"skip-rows", text, "A,7-9", "Rows of a table that are no results, by name or line", both},
      {"keep-rows", text, "A,7-9", "Rows that are results, though they look like summaries", both},
      {"cell", texts, "B7=TEXT", "What to read in a cell, in place of what the file has there.\nIt may be repeated", both},
      {"k", number, "K", "The coverage factor of a column of expanded uncertainties", both},
      {"sheet", text, "NAME", "The sheet of a workbook", both},
      {"encoding", text, "NAME", "The code page of a table that is not UTF-8, such as windows-1250", both},
      {"dates", text, "ORDER", "day-first, month-first or year-first, where dates leave it open", both},
      {"decimal", text, "MARK", "point or comma, where numbers leave it open", both}};
  // clang-format on
}

}  // namespace gumshoe::jobs
