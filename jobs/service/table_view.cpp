#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "jobs/kinds/link/published.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/read/files/table_options.hpp"
#include "jobs/run/table_run.hpp"
#include "jobs/service/calls.hpp"
#include "jobs/service/request.hpp"

namespace gumshoe::jobs::service {
namespace {

// A browser is slow to draw more, and nobody reads them.
constexpr std::size_t kMostShownLines = 500;

std::string shown_field(const Field& field) {
  if (const auto* number = std::get_if<double>(&field)) return fmt::format("{:.15g}", *number);
  const auto* text = std::get_if<std::string>(&field);
  return text != nullptr ? *text : "";
}

Json understood_json(const Table& table) {
  const CsvTable tidy = tidy_table(table);
  Json rows = Json::array();
  for (const std::vector<Field>& fields : tidy.rows) {
    if (rows.size() == kMostShownLines) break;
    Json& cells = rows.emplace_back(Json::array());
    for (const Field& field : fields) cells.push_back(shown_field(field));
  }
  return {{"header", tidy.header}, {"rows", std::move(rows)}};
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

TableView view_of(const Job& job) {
  try {
    std::vector<std::string> notes;
    const Setting settings = read_document(read_job_file(job.files, job.inputs[0]), notes);
    if (const Setting* published = settings.find("published")) {
      return view_table_of(read_job_file(job.files, published->at("file").text()),
                           published_columns(), table_options(*published), kMostShownLines);
    }
    return view_results_table(read_job_file(job.files, settings.at("results").text()),
                              table_options(settings), kMostShownLines);
  } catch (const InputError& error) {
    return {.refusal = error, .fault = {.text = error.what()}};
  }
}

}  // namespace

Json table_view(const Json& request) {
  const TableView view = view_of(job_of(request));
  Json json = view_json(view);
  json["labs"] = Json::array();
  if (view.table) put_table(json, *view.table);
  return json;
}

}  // namespace gumshoe::jobs::service
