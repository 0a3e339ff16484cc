#include "jobs/report/text/layout.hpp"
#include "jobs/report/text/link_text.hpp"

namespace gumshoe::jobs {

Text equivalence_table_text(const Json& point, const Json& result) {
  const JsonList labs = items_at(point, "equivalence.labs");
  const Rounding rounding = common_rounding(labs, "U", result);
  SparseTable table("llrrrl", {"lab", "comparison", "D", "U", "En", ""});
  for (const Json* lab : labs) {
    const bool fails = flag_at(*lab, "discrepant");
    table.add({text_at(*lab, "lab"), text_at(*lab, "comparison"), rounding(number_at(*lab, "d")),
               rounding(number_at(*lab, "U")), fixed(number_at(*lab, "en"), 2),
               fails ? "|En| > 1" : ""});
    table.mark(5, fails);
  }
  return table.text();
}

}  // namespace gumshoe::jobs
