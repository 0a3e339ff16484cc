#include "jobs/read/text/text.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {
namespace {

void add_period(SparseTable& table, std::vector<std::string> first, const Json& period,
                int digits) {
  const Figure from = number_at(period, "from_day");
  first.insert(first.end(),
               {from ? "from day " + fixed(from, 0) : "",
                count_text(number_at(period, "readings").value_or(0)),
                significant(number_at(period, "s"), digits), dof_text(number_at(period, "dof"))});
  for (const Json* parameter : items_at(period, "parameters")) {
    const Rounding rounding(number_at(*parameter, "u"), digits);
    std::vector<std::string> row = first;
    row.insert(row.end(), {text_at(*parameter, "name"), rounding(number_at(*parameter, "value")),
                           rounding(number_at(*parameter, "u"))});
    table.add(std::move(row));
    first.assign(first.size(), "");
  }
}

Text fit_text(const JsonList& points, const Json& result) {
  SparseTable table("lllrrrlrr",
                    {"point", "loop", "period", "readings", "s", "ν", "parameter", "value", "u"});
  for (const Json* point : points) {
    for (const Json* loop : items_at(*point, "references")) {
      for (const Json* period : items_at(*loop, "fit")) {
        add_period(table, {text_at(*point, "name"), text_at(*loop, "loop")}, *period,
                   digits_of(result));
      }
    }
  }
  const Text rows = table.text();
  if (rows.empty()) return "";
  return rows + paragraph("Times are in days. Every result is corrected by this fit.");
}

Text pilot_loops_text(const JsonList& points) {
  SparseTable table("llrrl", {"point", "lab", "z", "p", ""});
  for (const Json* point : points) {
    for (const Json* lab : items_at(*point, "labs")) {
      const Json& test = json_at(*lab, "loops_agreement");
      if (!number_at(test, "p")) continue;
      const bool fails = !flag_at(test, "consistent");
      table.add({text_at(*point, "name"), text_at(*lab, "lab"), fixed(number_at(test, "z"), 2),
                 p_text(number_at(test, "p")), fails ? "they differ" : ""});
      table.mark(4, fails);
    }
  }
  return table.text();
}

Text influences_text(const JsonList& points, const Json& result) {
  SparseTable table("llrrrl", {"point", "condition", "slope", "u", "p", ""});
  for (const Json* point : points) {
    for (const Json* test : items_at(*point, "influence_tests")) {
      const Rounding rounding(number_at(*test, "u"), digits_of(result));
      table.add({text_at(*point, "name"), text_at(*test, "influence"),
                 rounding(number_at(*test, "slope")), rounding(number_at(*test, "u")),
                 p_text(number_at(*test, "p")),
                 flag_at(*test, "significant") ? "significant" : ""});
      table.mark(5, flag_at(*test, "significant"));
    }
  }
  return table.text();
}

}  // namespace

Text standard_text(const JsonList& points, const Json& result, const std::string& side) {
  const auto titled = [&](const std::string& first, const char* rest) {
    return (side.empty() ? first : side + " " + lower_case(first)) + rest;
  };
  return section(titled("Fit", " to the pilot's readings"), fit_text(points, result)) +
         section(titled("Pilot", "'s degrees of equivalence in its loops: do they agree?"),
                 pilot_loops_text(points)) +
         section(titled("Results", " against conditions"), influences_text(points, result));
}

}  // namespace gumshoe::jobs
