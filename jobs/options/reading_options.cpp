#include "jobs/options/options.hpp"

namespace gumshoe::jobs {

std::vector<Option> reading_options() {
  using enum Option::Takes;
  const std::vector both{Verb::compare, Verb::link};
  // clang-format off
  return {
      {"k", number, "K", "The coverage factor of a column of expanded uncertainties", both},
      {"sheet", text, "NAME", "The sheet of a workbook", both},
      {"encoding", text, "NAME", "The code page of a table that is not UTF-8, such as windows-1250", both},
      {"dates", text, "ORDER", "day-first or month-first, where dates leave it open", both},
      {"decimal", text, "MARK", "point or comma, where numbers leave it open", both}};
  // clang-format on
}

}  // namespace gumshoe::jobs
