#include <nlohmann/json.hpp>

#include "jobs/report/csv/tables.hpp"

namespace gumshoe::jobs {
namespace {

// A CSV table whose columns, after the first few, are paths into one JSON value for each row.
class PathTable {
 public:
  PathTable(std::string name, std::vector<std::string> leading, std::vector<CsvColumn> columns)
      : table_{std::move(name), std::move(leading)}, columns_(std::move(columns)) {
    for (const CsvColumn& column : columns_) table_.header.push_back(column.header);
  }
  void add(std::vector<Field> row, const Json& json) {
    for (const auto& [name, path] : columns_)
      row.push_back(field_at(json, path.empty() ? name : path));
    table_.rows.push_back(std::move(row));
  }
  CsvTable take() { return std::move(table_); }

 private:
  CsvTable table_;
  std::vector<CsvColumn> columns_;
};

PathTable outputs_table() {
  return {"outputs",
          {"output"},
          {{"unit"},
           {"value", "gum.value"},
           {"u", "gum.u"},
           {"dof", "gum.dof"},
           {"k", "gum.k"},
           {"low", "gum.interval.0"},
           {"high", "gum.interval.1"},
           {"u_second_order", "gum.u_second_order"},
           {"mc_mean", "mc.mean"},
           {"mc_mean_se", "mc.se.mean"},
           {"mc_u", "mc.u"},
           {"mc_u_se", "mc.se.u"},
           {"mc_median", "mc.median"},
           {"mc_median_se", "mc.se.median"},
           {"mc_low", "mc.interval.0"},
           {"mc_low_se", "mc.se.interval.0"},
           {"mc_high", "mc.interval.1"},
           {"mc_high_se", "mc.se.interval.1"},
           {"shortest_low", "mc.shortest.0"},
           {"shortest_low_se", "mc.se.shortest.0"},
           {"shortest_high", "mc.shortest.1"},
           {"shortest_high_se", "mc.se.shortest.1"},
           {"tolerance", "validation.tolerance"},
           {"verdict", "validation.verdict"},
           {"basis", "validation.basis"},
           {"exact_u", "exact.u"},
           {"exact_median", "exact.median"},
           {"exact_low", "exact.interval.0"},
           {"exact_high", "exact.interval.1"}}};
}

}  // namespace

std::vector<CsvTable> model_tables(const Json& result) {
  PathTable outputs = outputs_table();
  PathTable budget("budget", {"output"},
                   {{"input"},
                    {"value"},
                    {"u"},
                    {"unit"},
                    {"distribution"},
                    {"dof"},
                    {"sensitivity"},
                    {"contribution"},
                    {"share"}});
  PathTable sobol("mc-budget", {"output"},
                  {{"input"}, {"first_order"}, {"first_order_se"}, {"total"}, {"total_se"}});
  PathTable events("events", {"event"}, {{"probability"}, {"se"}});
  PathTable correlations("correlations", {}, {{"first"}, {"second"}, {"gum"}, {"mc"}, {"mc_se"}});
  for (const auto& [name, output] : json_at(result, "outputs").items()) {
    outputs.add({name}, output);
    for (const Json& line : json_at(output, "gum.budget")) budget.add({name}, line);
    for (const Json& line : json_at(output, "mc.budget")) sobol.add({name}, line);
  }
  for (const auto& [name, event] : json_at(result, "events").items()) events.add({name}, event);
  for (const Json& pair : json_at(result, "correlations")) correlations.add({}, pair);
  return {outputs.take(), budget.take(), sobol.take(), events.take(), correlations.take()};
}

}  // namespace gumshoe::jobs
