#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gumshoe::jobs {

/// What one date can mean, in days from 1970-01-01. Nothing is set for text that is no date.
struct DateReadings {
  std::optional<double> certain;  ///< ISO 8601, a month's name, a spreadsheet serial
  std::optional<double> day_first;
  std::optional<double> month_first;
  std::optional<double> year_first;  ///< 19/01/30
  bool hyphens = false;              ///< 19-01-30, as in ISO 8601
};

DateReadings parse_date(std::string_view text, bool serials_from_1904);

/// A spreadsheet's serial date in ISO 8601, or "" if it is out of range.
std::string serial_as_iso(double serial, bool from_1904);

}  // namespace gumshoe::jobs
