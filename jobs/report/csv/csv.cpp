#include "jobs/report/csv/csv.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string cell_text(const std::string& raw) {
  std::string text = printable(raw);
  const std::size_t first = text.find_first_not_of(" \n");
  if (first != std::string::npos &&
      std::string_view("=+-@").find(text[first]) != std::string::npos) {
    text.insert(0, "'");
  }
  // A semicolon starts a new cell in many countries' spreadsheets.
  if (text.find_first_of(",;\"\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string line_text(const std::vector<Field>& row) {
  std::string line;
  for (const Field& field : row) {
    if (&field != row.data()) line += ',';
    if (const auto* number = std::get_if<double>(&field)) line += fmt::format("{}", *number);
    if (const auto* text = std::get_if<std::string>(&field)) line += cell_text(*text);
  }
  return line + '\n';
}

}  // namespace

std::string csv_text(const CsvTable& table) {
  std::string text = line_text({table.header.begin(), table.header.end()});
  for (const std::vector<Field>& row : table.rows) text += line_text(row);
  return text;
}

Field field_at(const Json& json, std::string_view path) {
  const Json& found = json_at(json, path);
  if (found.is_number()) return found.get<double>();
  if (found.is_string()) return found.get<std::string>();
  if (found.is_boolean()) return found.get<bool>() ? "yes" : "no";
  return {};
}

}  // namespace gumshoe::jobs
