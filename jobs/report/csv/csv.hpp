#pragma once

#include <string>
#include <variant>
#include <vector>

#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// Empty, a number or a text.
using Field = std::variant<std::monostate, double, std::string>;

/// The number or text that `path` leads to; a flag becomes "yes" or "no".
Field field_at(const Json& json, std::string_view path = "");

struct CsvColumn {
  std::string header;
  std::string path;  ///< in a row's JSON; the header if empty
};

struct CsvTable {
  std::string name;  ///< of the file, without ".csv"; never a name from the user
  std::vector<std::string> header;
  std::vector<std::vector<Field>> rows;
};

/// UTF-8 with commas, and every digit of each number. A text that a spreadsheet would take for a
/// formula gets an apostrophe in front.
std::string csv_text(const CsvTable& table);

}  // namespace gumshoe::jobs
