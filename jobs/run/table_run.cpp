#include "jobs/run/table_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/options/options.hpp"
#include "jobs/read/files/job_files.hpp"
#include "jobs/read/files/table_options.hpp"
#include "jobs/read/table/date_text.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

Field tidy_field(const Table& table, const Row& row, const Column& column) {
  constexpr double kSerialOf1970 = 25569;
  const Cell& cell = table.cell(row, column.name);
  const double number = cell.number.value;
  if (cell.empty) return {};
  if (column.type == ColumnType::flag) return number != 0 ? "yes" : "no";
  if (column.type == ColumnType::date) return serial_as_iso(number + kSerialOf1970, false);
  if (column.type != ColumnType::number) return cell.text;
  if (std::isinf(number)) return "inf";
  return column.name == "u" ? number / table.cell(row, "k").number.value : number;
}

Json doubt_json(const TableView::Doubt& doubt) {
  return {{"line", doubt.line}, {"column", doubt.column}, {"text", doubt.text}};
}

}  // namespace

TableView view_table(const Job& job) {
  const GivenOptions given = read_options(job);
  Setting settings;
  copy_table_flags(given.table, settings);
  if (const Setting* unit = given.table.find("unit")) settings.set("unit", *unit);
  return view_results_table(read_job_file(job.files, job.inputs.front()), table_options(settings),
                            kNowhere);
}

CsvTable tidy_table(const Table& table) {
  CsvTable tidy{"table"};
  std::vector<Column> shown;
  for (const Column& column : table.columns) {
    if (!table.has(column.name) || column.name == "k") continue;
    shown.push_back(column);
    tidy.header.push_back(column.name);
  }
  const auto unit_of = [&](const Row& row) -> const std::string& {
    return table.unit.empty() ? table.cell(row, "value").unit : table.unit;
  };
  const bool has_units =
      std::ranges::any_of(table.rows, [&](const Row& row) { return !unit_of(row).empty(); });
  if (has_units) tidy.header.emplace_back("unit");
  for (const Row& row : table.rows) {
    std::vector<Field>& fields = tidy.rows.emplace_back();
    for (const Column& column : shown) fields.push_back(tidy_field(table, row, column));
    if (has_units) fields.emplace_back(unit_of(row));
  }
  return tidy;
}

Json view_json(const TableView& view) {
  Json json = {{"columns", Json::array()},
               {"cells", Json::array()},
               {"more_lines", view.more_lines},
               {"doubts", Json::array()},
               {"error", view.refusal ? doubt_json(view.fault) : Json()}};
  for (const auto& [number, heading, role] : view.columns) {
    json["columns"].push_back({{"number", number}, {"heading", heading}, {"role", role}});
  }
  for (const auto& [number, cells] : view.lines)
    json["cells"].push_back({{"line", number}, {"cells", cells}});
  for (const TableView::Doubt& doubt : view.doubts) json["doubts"].push_back(doubt_json(doubt));
  return json;
}

std::string view_json_text(const TableView& view) {
  Json json = view_json(view);
  if (view.table) {
    const CsvTable tidy = tidy_table(*view.table);
    Json rows = Json::array();
    for (const std::vector<Field>& fields : tidy.rows) {
      Json& row = rows.emplace_back(Json::array());
      for (const Field& field : fields) {
        const auto* number = std::get_if<double>(&field);
        const auto* text = std::get_if<std::string>(&field);
        row.push_back(number != nullptr ? Json(*number) : text != nullptr ? Json(*text) : Json());
      }
    }
    json["understood"] = {{"header", tidy.header}, {"rows", std::move(rows)}};
    json["unit"] = view.table->unit;
    json["notes"] = view.table->notes;
  }
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace gumshoe::jobs
