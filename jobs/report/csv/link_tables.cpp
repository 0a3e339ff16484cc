#include "jobs/report/csv/comparison_tables.hpp"

#include <map>

#include "jobs/result/regionals.hpp"

namespace gumshoe::jobs {
namespace {

// As point_table(), for every regional comparison, whose name is the last column.
CsvTable regional_table(const std::string& name, const Json& result, const std::string& list,
                        const std::vector<CsvColumn>& columns, const std::string& required = "") {
  CsvTable table = point_table(name, {}, list, columns);
  table.header.emplace_back("comparison");
  for (const RegionalPoints& regional : regionals_of(result)) {
    for (auto& row : point_table(name, regional.points, list, columns, required).rows) {
      row.emplace_back(regional.name);
      table.rows.push_back(std::move(row));
    }
  }
  return table;
}

// As the KCDB prints it: a row for each laboratory i of each comparison, and Dij and Uij under each
// laboratory j.
CsvTable equivalence_matrix(const JsonList& points) {
  CsvTable table{"equivalence-matrix", {"point", "lab", "comparison", "D", "U"}};
  std::map<std::string, std::size_t> columns;
  for (const Json* point : points) {
    const JsonList pairs = items_at(*point, "equivalence.bilateral");
    if (pairs.empty()) continue;
    const std::size_t first_row = table.rows.size();
    std::vector<std::size_t> own_columns;
    for (const Json* lab : items_at(*point, "equivalence.labs")) {
      const std::string name = text_at(*lab, "lab") + " (" + text_at(*lab, "comparison") + ")";
      const auto [column, is_new] = columns.emplace(name, table.header.size());
      if (is_new) table.header.insert(table.header.end(), {"Dij " + name, "Uij " + name});
      own_columns.push_back(column->second);
      table.rows.push_back({field_at(*point, "name"), field_at(*lab, "lab"),
                            field_at(*lab, "comparison"), field_at(*lab, "d"),
                            field_at(*lab, "U")});
    }
    for (const Json* pair : pairs) {
      const auto put = [&](const char* row, const char* other, double sign) {
        const auto index = [&](const char* key) {
          return static_cast<std::size_t>(number_at(*pair, key).value_or(0));
        };
        std::vector<Field>& fields = table.rows.at(first_row + index(row));
        const std::size_t column = own_columns.at(index(other));
        fields.resize(table.header.size());
        if (const auto d = number_at(*pair, "d")) fields[column] = sign * *d + 0.0;
        fields[column + 1] = field_at(*pair, "U");
      };
      put("first", "second", 1);
      put("second", "first", -1);
    }
  }
  for (std::vector<Field>& row : table.rows) row.resize(table.header.size());
  return table;
}

}  // namespace

std::vector<CsvTable> link_tables(const Json& result) {
  const JsonList points = items_at(result, "points");
  std::vector<CsvColumn> link = quantity_columns({{"link", "link.value"}}, "link.");
  link.insert(link.end(),
              {{"u_external", "link.u_external"},
               {"birge", "link.birge"},
               {"p_birge", "link.consistency.p"},
               {"p_birge_mc", "link.consistency.p_mc"},
               {"u_added", "link.u_added"},
               {"t", "link.t_internal.t"},
               {"p_t", "link.t_internal.p"},
               {"applied", "link.applied"},
               {"factor", "link.factor"},
               {"u_factor", "link.u_factor"},
               {"coverage", "link.procedure.coverage"},
               {"coverage_if_uncorrelated", "link.procedure.coverage_if_uncorrelated"}});
  std::vector<CsvColumn> doe = quantity_columns({{"lab"}, {"d", "linked_doe.d"}}, "linked_doe.");
  doe.insert(doe.end(), {{"en", "linked_doe.en"},
                         {"linking"},
                         {"U_needed", "linked_doe.U_needed"},
                         {"coverage", "linked_doe.coverage"},
                         {"coverage_if_uncorrelated", "linked_doe.coverage_if_uncorrelated"}});
  const std::vector<CsvColumn> labs{{"lab"}, {"d_cipm"}, {"d_regional"}, {"difference"},
                                    {"u"},   {"dof"},    {"weight"},     {"u_transfer"}};

  std::vector<CsvTable> tables = comparison_tables(result);
  tables.push_back(regional_table("link", result, "", link, "link.value"));
  tables.push_back(regional_table("linking-labs", result, "link.labs", labs));
  tables.push_back(regional_table(
      "linked-references", result, "references",
      quantity_columns({{"loop"}, {"value", "linked.value"}}, "linked."), "linked.value"));
  tables.push_back(regional_table("linked-doe", result, "labs", doe, "linked_doe.d"));
  tables.push_back(
      regional_table("linked-bilateral", result, "link.bilateral", bilateral_columns()));
  tables.push_back(point_table("equivalence", points, "equivalence.labs",
                               {{"lab"}, {"comparison"}, {"d"}, {"u"}, {"U (k=2)", "U"}, {"en"}}));
  tables.push_back(equivalence_matrix(points));
  return tables;
}

}  // namespace gumshoe::jobs
