#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "jobs/read/text/text.hpp"
#include "jobs/report/text/layout.hpp"
#include "jobs/report/text/link_text.hpp"
#include "jobs/report/text/text_table.hpp"

namespace gumshoe::jobs {
namespace {

void add_coverage(SparseTable& table, const std::string& point, const std::string& what,
                  const Json& figures) {
  table.add({point, what, estimate_text(figures, "coverage"),
             estimate_text(figures, "coverage_if_uncorrelated")});
  table.mark(2, flag_at(figures, "low_coverage"));
}

const Json* least_covered_lab(const Json& point) {
  const Json* least = nullptr;
  for (const Json* lab : items_at(point, "labs")) {
    if (least == nullptr ||
        number_at(*lab, "linked_doe.coverage") < number_at(*least, "linked_doe.coverage"))
      least = lab;
  }
  return least;
}

std::string drawn_sentence(const Json& point) {
  const Json& link = json_at(point, "link");
  if (!number_at(link, "procedure.coverage")) return "";
  std::vector<std::string> sentences;
  if (json_at(link, "true_lab_correlations") != json_at(link, "lab_correlations")) {
    std::vector<std::string> each;
    for (const auto& [lab, r] : json_at(link, "true_lab_correlations").items())
      each.push_back(fmt::format("{} for {}", r.get<double>(), lab));
    sentences.push_back("The errors are drawn with a true r of " + short_list(each) + ".");
  }
  if (flag_at(link, "procedure.approximate"))
    sentences.emplace_back("Each trial takes a median's large-sample uncertainty.");
  if (flag_at(link, "doubtful"))
    sentences.emplace_back(
        "These results are not sound in that way, so that coverage is not theirs.");
  return join(sentences, " ");
}

}  // namespace

Text link_procedure_text(const JsonList& points, const Json& result) {
  const std::string interval = percent(number_at(result, "coverage").value_or(0)) + " interval";
  SparseTable table("ll", {"point", "", "coverage of the " + interval, "if the true r is 0"});
  for (const Json* point : points) {
    if (!number_at(*point, "link.procedure.coverage")) continue;
    add_coverage(table, text_at(*point, "name"), "link", json_at(*point, "link.procedure"));
    if (!flag_at(*point, "link.applied")) continue;
    for (const Json* loop : items_at(*point, "references")) {
      add_coverage(table, "", result_label("linked reference", text_at(*loop, "loop")),
                   json_at(*loop, "linked"));
    }
    if (const Json* lab = least_covered_lab(*point)) {
      add_coverage(table, "", "lowest linked DoE: " + text_at(*lab, "lab"),
                   json_at(*lab, "linked_doe"));
    }
  }
  const Text coverages = table.text();
  if (coverages.empty()) return "";
  return section("Procedure of the link: do its intervals cover?",
                 paragraph("Sound results are drawn for both comparisons together, and each trial "
                           "finds its own exclusions, references and link. ± is the standard "
                           "error.") +
                     coverages + per_point_text(points, drawn_sentence));
}

}  // namespace gumshoe::jobs
