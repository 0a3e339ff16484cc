#include "jobs/report/csv/comparison_tables.hpp"

namespace gumshoe::jobs {

std::vector<CsvTable> link_tables(const Json& result) {
  const JsonList points = items_at(result, "points");
  std::vector<CsvColumn> link = quantity_columns({{"link", "link.value"}}, "link.");
  link.insert(link.end(), {{"u_external", "link.u_external"},
                           {"birge", "link.birge"},
                           {"p_birge", "link.consistency.p"},
                           {"p_birge_mc", "link.consistency.p_mc"},
                           {"u_added", "link.u_added"},
                           {"t", "link.t_internal.t"},
                           {"p_t", "link.t_internal.p"},
                           {"applied", "link.applied"}});
  std::vector<CsvColumn> doe = quantity_columns({{"lab"}, {"d", "linked_doe.d"}}, "linked_doe.");
  doe.insert(doe.end(), {{"en", "linked_doe.en"}, {"linking"}});
  const std::vector<CsvColumn> labs{{"lab"}, {"d_cipm"}, {"d_regional"}, {"difference"},
                                    {"u"},   {"dof"},    {"weight"},     {"u_transfer"}};

  std::vector<CsvTable> tables = comparison_tables(result);
  tables.push_back(point_table("link", points, "", link, "link.value"));
  tables.push_back(point_table("linking-labs", points, "link.labs", labs));
  tables.push_back(point_table("linked-references", points, "references",
                               quantity_columns({{"loop"}, {"value", "linked.value"}}, "linked."),
                               "linked.value"));
  tables.push_back(point_table("linked-doe", points, "labs", doe, "linked_doe.d"));
  tables.push_back(point_table("linked-bilateral", points, "link.bilateral", bilateral_columns()));
  return tables;
}

}  // namespace gumshoe::jobs
