#include <nlohmann/json.hpp>

#include "jobs/report/csv/tables.hpp"
#include "jobs/result/names.hpp"

namespace gumshoe::jobs {

std::vector<CsvTable> check_tables(const Json& result) {
  std::vector<std::string> keys = scope_keys();
  keys.insert(keys.end(), {"figure", "times", "where", "published", "computed", "tolerance",
                           "agrees", "expected", "discrepancy"});
  CsvTable table{"claims", {"scenario"}};
  table.header.insert(table.header.end(), keys.begin(), keys.end());
  for (const Json& scenario : json_at(result, "scenarios")) {
    for (const Json& claim : json_at(scenario, "claims")) {
      std::vector<Field>& row = table.rows.emplace_back(1, field_at(scenario, "title"));
      for (const std::string& key : keys) row.push_back(field_at(claim, key));
    }
  }
  return {table};
}

}  // namespace gumshoe::jobs
