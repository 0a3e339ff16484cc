#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/report/csv/tables.hpp"

namespace gumshoe::jobs {

CsvTable study_table(const Json& result) {
  CsvTable table{"study"};
  for (const Json& name : json_at(result, "study.columns")) table.header.push_back(text_at(name));
  const std::size_t swept = json_at(result, "study.swept").size();
  for (const Json& cells : json_at(result, "study.rows")) {
    std::vector<Field>& row = table.rows.emplace_back();
    for (const Json& cell : cells) {
      row.push_back(cell.is_null() && row.size() < swept ? Field(HUGE_VAL) : field_at(cell));
    }
    row.resize(table.header.size());
  }
  return table;
}

}  // namespace gumshoe::jobs
