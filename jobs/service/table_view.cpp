#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "jobs/read/files/data_files.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/service/calls.hpp"
#include "jobs/service/request.hpp"

namespace gumshoe::jobs::service {
namespace {

// A browser is slow to draw more, and nobody reads them.
constexpr std::size_t kMostShownLines = 500;

Json doubt_json(const std::string& text, const Place& place, const std::string& file) {
  constexpr std::string_view kColumn = "column ";
  const bool has_column = place.key.starts_with(kColumn);
  return {{"line", place.file.starts_with(file) ? place.line : 0},
          {"column", has_column ? std::atoi(place.key.c_str() + kColumn.size()) : 0},
          {"text", text}};
}

std::string shown_cell(const Table& table, const Row& row, const Column& column) {
  const Cell& cell = table.cell(row, column.name);
  if (cell.empty) return "";
  if (column.type == ColumnType::flag) return cell.number.value != 0 ? "yes" : "no";
  if (column.type != ColumnType::number) return cell.text;
  const double k = column.name == "u" ? table.cell(row, "k").number.value : 1;
  return fmt::format("{:.15g}", cell.number.value / k);
}

Json understood_json(const Table& table) {
  std::vector<Column> shown;
  Json json = {{"header", Json::array()}, {"rows", Json::array()}};
  for (const Column& column : table.columns) {
    if (!table.has(column.name) || column.name == "k") continue;
    shown.push_back(column);
    json["header"].push_back(column.name);
  }
  for (const Row& row : table.rows) {
    if (json["rows"].size() == kMostShownLines) break;
    Json& cells = json["rows"].emplace_back(Json::array());
    for (const Column& column : shown) cells.push_back(shown_cell(table, row, column));
  }
  return json;
}

void put_table(Json& view, const Table& table) {
  struct Lab {
    std::size_t results = 0;
    std::set<std::string> points;
    bool included = false;
  };
  std::vector<std::string> order;
  std::map<std::string, Lab> labs;
  std::set<std::string> points;
  for (const Row& row : table.rows) {
    const std::string& name = table.cell(row, "lab").text;
    Lab& lab = labs[name];
    if (lab.results++ == 0) order.push_back(name);
    lab.points.insert(*points.insert(table.cell(row, "point").text).first);
    const Cell& include = table.cell(row, "include");
    lab.included = lab.included || include.empty || include.number.value != 0;
  }
  for (const std::string& name : order) {
    const Lab& lab = labs[name];
    view["labs"].push_back(
        {{"name", name}, {"included", lab.included}, {"repeats", lab.results > lab.points.size()}});
  }
  view["summary"] =
      fmt::format("{} laborator{}{}{}", order.size(), order.size() == 1 ? "y" : "ies",
                  points.size() > 1 ? fmt::format(" at {} points", points.size()) : "",
                  table.unit.empty() ? "" : ", in " + table.unit);
  view["understood"] = understood_json(table);
  view["notes"] = table.notes;
}

void put_account(Json& view, const SourceFile& file, const TableOptions& options) {
  const Table table = read_results_table(file, {}, options);
  put_table(view, table);
  for (const Warning& warning : table.warnings)
    view["doubts"].push_back(doubt_json(warning.text, warning.place, file.name));
}

}  // namespace

Json table_view(const Json& request) {
  const Job job = job_of(request);
  Json view = {{"columns", Json::array()}, {"cells", Json::array()},  {"more_lines", 0},
               {"labs", Json::array()},    {"doubts", Json::array()}, {"error", nullptr}};
  std::string name;
  try {
    std::vector<std::string> notes;
    const Setting settings = read_document(read_job_file(job.files, job.inputs[0]), notes);
    name = settings.at("results").text();
    put_account(view, read_job_file(job.files, name), table_options(settings));
  } catch (const InputError& error) {
    view["error"] = doubt_json(error.what(), error.place(), name);
  }
  return view;
}

}  // namespace gumshoe::jobs::service
