#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/kinds/comparison/judgements.hpp"
#include "jobs/kinds/link/examination.hpp"
#include "jobs/result/names.hpp"
#include "jobs/result/validation_gap.hpp"

namespace gumshoe::jobs {
namespace {

// 81 % for a 95 % interval.
constexpr double kGraveLinkWidening = 1.5;

struct Covered {
  std::string name;
  const Json* figures;
};

// The link, and whichever figures it enters.
std::vector<Covered> covered_figures(const Json& point) {
  std::vector<Covered> all{{"the link", &json_at(point, "link.procedure")}};
  if (!flag_at(point, "link.applied")) return all;
  for (const Json* loop : items_at(point, "references")) {
    all.push_back(
        {result_label("the linked reference", text_at(*loop, "loop")), &json_at(*loop, "linked")});
  }
  for (const Json* lab : items_at(point, "labs")) {
    all.push_back({"the linked degree of equivalence of " + text_at(*lab, "lab"),
                   &json_at(*lab, "linked_doe")});
  }
  return all;
}

const Covered& least_covered(const std::vector<Covered>& all, const char* key) {
  return *std::ranges::min_element(
      all, {}, [&](const Covered& one) { return number_at(*one.figures, key).value_or(1); });
}

std::string share_text(Figure coverage) {
  return fixed(100 * coverage.value_or(0), 1) + " %";
}

std::string cause_in_link(const Json& point, const Json& cipm) {
  const Json& link = json_at(point, "link");
  for (const auto& [lab, r] : json_at(link, "lab_correlations").items()) {
    if (json_at(link, "true_lab_correlations").at(lab) < r)
      return "The true r is lower than the stated one: state the lower one.";
  }
  if (!flag_at(link, "link_uncertainty")) return "The link is taken as exact.";
  if (number_at(point, "consistency.tau") > 0 || number_at(cipm, "consistency.tau") > 0)
    return "τ is estimated from few results and then taken as known. Widen U by that factor.";
  for (const Json* side : {&point, &cipm}) {
    if (const std::string rule = text_at(*side, "method.exclude");
        rule != "none" && !rule.empty()) {
      return "The exclusion rule also drops sound results, and the formula ignores that. "
             "--exclude-only-if-inconsistent makes it rarer.";
    }
  }
  return "The weights rest on uncertain uncertainties. Widen U by that factor.";
}

void examine_link_coverage(const Json& point, const Json& cipm, const std::vector<Covered>& all,
                           Examination& examination) {
  const Covered& worst = least_covered(all, "coverage");
  const double own = number_at(*all[0].figures, "coverage").value_or(0);
  const double least = number_at(*worst.figures, "coverage").value_or(0);
  const double widening = widening_needed(least, examination.coverage);
  Finding finding{
      Level::ok,
      "link-coverage",
      fmt::format("In simulated pairs of comparisons, the link's {} interval covers the true value "
                  "{} of the time{}.",
                  percent(examination.coverage), share_text(own),
                  &worst == all.data()
                      ? ""
                      : fmt::format("; the lowest is {}, for {}", share_text(least), worst.name)),
      {{"coverage", least}, {"coverage_link", own}, {"widening", widening}}};
  if (flag_at(*worst.figures, "low_coverage")) {
    finding.level = widening >= kGraveLinkWidening ? Level::problem : Level::caution;
    finding.code = "low-coverage";
    finding.text += fmt::format(" That interval would have to be about {} times as wide. {}",
                                fixed(widening, 1), cause_in_link(point, cipm));
  }
  examination.add(point, std::move(finding), widening);
}

void examine_reliance_on_r(const Json& point, const std::vector<Covered>& all,
                           Examination& examination) {
  const Covered& worst = least_covered(all, "coverage_if_uncorrelated");
  const Figure least = number_at(*worst.figures, "coverage_if_uncorrelated");
  if (!flag_at(*worst.figures, "low_if_uncorrelated") ||
      least == number_at(*worst.figures, "coverage"))
    return;
  const Figure own = number_at(*all[0].figures, "coverage_if_uncorrelated");
  const bool untested = !number_at(point, "link.birge");
  examination.add(
      point,
      {untested ? Level::caution : Level::ok,
       "link-rests-on-r",
       fmt::format("If the linking laboratories' errors are not correlated after all, the link's "
                   "interval covers only {}{}. {} So state no higher an r than their budgets "
                   "support.",
                   share_text(own),
                   &worst == all.data()
                       ? ""
                       : fmt::format(", and that of {} {}", worst.name, share_text(least)),
                   untested ? "With one linking laboratory, no test can show that."
                            : "Their χ² test would often miss that."),
       {{"coverage", least.value_or(0)}, {"coverage_link", own.value_or(0)}}},
      -least.value_or(0));
}

void examine_link_verdict(const Json& point, Examination& examination) {
  const Json& link = json_at(point, "link");
  const std::optional<ValidationGap> gap = validation_gap(link);
  if (!gap || text_at(link, "validation.verdict") != "not validated") return;
  const bool is_ratio = text_at(link, "form") == "ratio";
  examination.add(
      point,
      {gap->slight() ? Level::ok : Level::caution,
       "not-validated",
       fmt::format("For the link, {}. {}", gap_text(*gap, is_ratio ? "" : examination.unit),
                   gap->slight() ? "The gap is slight, so the formula's figures will do."
                                 : "Report its Monte Carlo interval beside U."),
       {{"gap", gap->distance}, {"share", gap->share}}},
      gap->share);
}

}  // namespace

void examine_link_intervals(const Json& point, const Json& cipm, Examination& examination) {
  // Both simulations take the linking laboratories to agree.
  if (is_doubtful(json_at(point, "link")) || !json_at(point, "link.as_ratio").is_null()) return;
  if (!flag_at(point, "link.doubtful")) examine_link_verdict(point, examination);
  if (!number_at(point, "link.procedure.coverage")) return;
  const std::vector<Covered> all = covered_figures(point);
  if (!flag_at(point, "link.doubtful") ||
      flag_at(*least_covered(all, "coverage").figures, "low_coverage"))
    examine_link_coverage(point, cipm, all, examination);
  examine_reliance_on_r(point, all, examination);
}

}  // namespace gumshoe::jobs
