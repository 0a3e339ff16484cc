#include "jobs/report/csv/comparison_tables.hpp"

#include <map>
#include <utility>

#include "jobs/result/names.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

void append(std::vector<Field>& row, const Json& item, const std::vector<CsvColumn>& columns) {
  for (const CsvColumn& column : columns) {
    row.push_back(field_at(item, column.path.empty() ? column.header : column.path));
  }
}

CsvTable headed(std::string name, std::vector<std::string> first,
                const std::vector<CsvColumn>& columns) {
  for (const CsvColumn& column : columns) first.push_back(column.header);
  return {std::move(name), std::move(first)};
}

CsvTable results_table(const JsonList& points) {
  const std::vector<CsvColumn> columns{
      {"loop"},         {"date"},     {"reported"},      {"u_lab"},     {"correction"},
      {"u_correction"}, {"drift"},    {"u_instability"}, {"value"},     {"u"},
      {"dof"},          {"included"}, {"weight"},        {"p_excluded"}};
  CsvTable table = headed("results", {"point", "lab"}, columns);
  for (const Json* point : points) {
    for (const Json* lab : items_at(*point, "labs")) {
      for (const Json* entry : items_at(*lab, "results")) {
        table.rows.push_back({field_at(*point, "name"), field_at(*lab, "lab")});
        append(table.rows.back(), *entry, columns);
      }
    }
  }
  return table;
}

// As the KCDB prints it: a row for each laboratory i, and Dij and Uij under each laboratory j.
CsvTable matrix_table(const JsonList& points) {
  CsvTable table{"bilateral-matrix", {"point", "lab", "D", "U"}};
  std::map<std::string, std::size_t> columns;
  for (const Json* point : points) {
    if (items_at(*point, "bilateral").empty()) continue;
    for (const Json* lab : items_at(*point, "labs")) {
      const std::string name = text_at(*lab, "lab");
      if (!columns.emplace(name, table.header.size()).second) continue;
      table.header.insert(table.header.end(), {"Dij " + name, "Uij " + name});
    }
  }
  for (const Json* point : points) {
    const JsonList pairs = items_at(*point, "bilateral");
    if (pairs.empty()) continue;
    std::map<std::string, std::size_t> rows;
    for (const Json* lab : items_at(*point, "labs")) {
      rows[text_at(*lab, "lab")] = table.rows.size();
      table.rows.push_back({field_at(*point, "name")});
      append(table.rows.back(), *lab, {{"lab"}, {"doe.d"}, {"doe.U"}});
      table.rows.back().resize(table.header.size());
    }
    for (const Json* pair : pairs) {
      const auto put = [&](const char* row, const char* column, double sign) {
        std::vector<Field>& fields = table.rows[rows.at(text_at(*pair, row))];
        const std::size_t c = columns.at(text_at(*pair, column));
        if (const Figure d = number_at(*pair, "d")) fields[c] = sign * *d + 0.0;
        fields[c + 1] = field_at(*pair, "U");
      };
      put("first", "second", 1);
      put("second", "first", -1);
    }
  }
  return table;
}

CsvTable procedure_table(const JsonList& points) {
  const std::vector<CsvColumn> of_loop{{"loop"}, {"u_formula"}, {"u"},        {"u_se"},
                                       {"bias"}, {"bias_se"},   {"coverage"}, {"coverage_se"}};
  const std::vector<CsvColumn> of_point{{"p_any_exclusion"},
                                        {"p_any_exclusion_se"},
                                        {"p_inconsistent"},
                                        {"p_inconsistent_se"},
                                        {"trials"}};
  CsvTable table = headed("procedure", headed("", {"point"}, of_loop).header, of_point);
  for (const Json* point : points) {
    for (const Json* loop : items_at(*point, "procedure.references")) {
      table.rows.push_back({field_at(*point, "name")});
      append(table.rows.back(), *loop, of_loop);
      append(table.rows.back(), json_at(*point, "procedure"), of_point);
    }
  }
  return table;
}

// They come last, since earlier columns keep their places.
std::vector<CsvColumn> with_exact_interval(std::vector<CsvColumn> columns,
                                           const std::string& prefix) {
  columns.push_back({"exact_low", prefix + "exact.interval.0"});
  columns.push_back({"exact_high", prefix + "exact.interval.1"});
  return columns;
}

}  // namespace

CsvTable point_table(std::string name, const JsonList& points, const std::string& list,
                     const std::vector<CsvColumn>& columns, const std::string& required) {
  CsvTable table = headed(std::move(name), {"point"}, columns);
  for (const Json* point : points) {
    for (const Json* item : list.empty() ? JsonList{point} : items_at(*point, list)) {
      if (!required.empty() && !number_at(*item, required)) continue;
      table.rows.push_back({field_at(*point, "name")});
      append(table.rows.back(), *item, columns);
    }
  }
  return table;
}

std::vector<CsvColumn> quantity_columns(std::vector<CsvColumn> first, const std::string& prefix) {
  first.insert(first.end(), {{"u", prefix + "u"},
                             {"U (k=2)", prefix + "U"},
                             {"dof", prefix + "gum.dof"},
                             {"U_p", prefix + "U_p"},
                             {"mc_u", prefix + "mc.u"},
                             {"mc_low", prefix + "mc.interval.0"},
                             {"mc_high", prefix + "mc.interval.1"},
                             {"verdict", prefix + "validation.verdict"}});
  return first;
}

std::vector<CsvColumn> bilateral_columns() {
  std::vector<CsvColumn> columns =
      quantity_columns({{"lab_i", "first"}, {"lab_j", "second"}, {"d"}}, "");
  columns.insert(columns.end(), {{"en"}, {"u_without_tau"}});
  return columns;
}

std::vector<CsvTable> comparison_tables(const Json& result) {
  const JsonList points = items_at(result, "points");
  std::vector<CsvColumn> reference = quantity_columns({{"loop"}, {"value"}}, "");
  reference.insert(reference.end(), {{"u_scatter"}, {"results_included"}, {"instability"}});
  std::vector<CsvColumn> doe = quantity_columns({{"lab"}, {"d", "doe.d"}}, "doe.");
  doe.insert(
      doe.end(),
      {{"en"}, {"included"}, {"u_without_tau", "doe_without_tau.u"}, {"U_needed", "doe.U_needed"}});
  std::vector<CsvColumn> consistency;
  for (const std::string key : {"chi2", "dof", "p", "birge", "tau", "p_mc", "p_mc_se"}) {
    consistency.push_back({key, "consistency." + key});
  }

  std::vector<CsvTable> tables;
  tables.push_back(
      point_table("references", points, "references", with_exact_interval(reference, "")));
  tables.push_back(point_table("doe", points, "labs", with_exact_interval(doe, "doe.")));
  tables.push_back(
      point_table("bilateral", points, "bilateral", with_exact_interval(bilateral_columns(), "")));
  tables.push_back(matrix_table(points));
  tables.push_back(results_table(points));
  tables.push_back(point_table("consistency", points, "", consistency, "consistency.chi2"));
  tables.push_back(point_table("exclusions", points, "exclusions",
                               {{"round"}, {"lab"}, {"loop"}, {"reason"}, {"statistic"}}));
  tables.push_back(procedure_table(points));
  std::vector<CsvColumn> left_out =
      quantity_columns({{"lab"}, {"d", "doe_left_out.d"}}, "doe_left_out.");
  left_out.push_back({"en", "doe_left_out.en"});
  for (CsvTable asked_for :
       {point_table("doe-left-out", points, "labs", left_out, "doe_left_out.d"),
        point_table("alternatives", points, "alternatives",
                    {{"reference"},
                     {"loop"},
                     {"value"},
                     {"u"},
                     {"U"},
                     {"tau"},
                     {"coverage"},
                     {"coverage_se"}})}) {
    if (!asked_for.rows.empty()) tables.push_back(std::move(asked_for));
  }
  return tables;
}

}  // namespace gumshoe::jobs
