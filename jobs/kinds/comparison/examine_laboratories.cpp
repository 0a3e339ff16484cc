#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"
#include "jobs/kinds/comparison/examination.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/result/names.hpp"

namespace gumshoe::jobs {
namespace {

// Of a sound result with a Gaussian error: P(|z| > 2).
constexpr double kChanceOfFailing = 0.0455;
// Of the laboratory's own u.
constexpr double kVanishingU = 0.1;

void examine_exclusions(const Json& point, Examination& examination) {
  std::vector<std::string> dropped;
  for (const Json* exclusion : items_at(point, "exclusions")) {
    if (text_at(*exclusion, "reason") == "include") continue;
    dropped.push_back(result_label(text_at(*exclusion, "lab"), text_at(*exclusion, "loop")));
  }
  if (dropped.empty()) return;
  const auto count = static_cast<double>(dropped.size());
  const double all = count + static_cast<double>(included_results(point).size());
  Finding finding{Level::ok,
                  "excluded",
                  fmt::format("The rule excludes {} of {} results from the reference value: {}.",
                              count, all, listed(dropped)),
                  {{"excluded", count}, {"results", all}}};
  if (count >= 2 && 3 * count > all) {
    finding.level = 2 * count > all ? Level::problem : Level::caution;
    finding.code = "many-excluded";
    finding.text +=
        " So many are not outliers: the rest agree because they were chosen to, and the reference "
        "value's uncertainty does not show that. Allow for the scatter with --reference "
        "mandel-paule and no rule.";
  } else if (const Figure chance = number_at(point, "procedure.p_any_exclusion"); chance >= 0.01) {
    finding.text += fmt::format(
        " It would drop at least one in {} of comparisons in which all are sound, so look for a "
        "technical reason too.",
        rough_percent(chance.value_or(0)));
  }
  examination.add(point, std::move(finding), count / all);
}

// Of `failed` or more among `count` sound results.
double chance_of_so_many(std::size_t failed, std::size_t count) {
  double log_term = static_cast<double>(count) * std::log1p(-kChanceOfFailing);
  double fewer = 0;
  for (std::size_t k = 0; k < failed; ++k) {
    fewer += std::exp(log_term);
    log_term += std::log(static_cast<double>(count - k) / static_cast<double>(k + 1) *
                         kChanceOfFailing / (1 - kChanceOfFailing));
  }
  return 1 - fewer;
}

// Over all points at once, since chance alone fails some of many.
void examine_failures(Examination& examination) {
  std::vector<std::pair<double, std::string>> failed;
  std::size_t count = 0;
  double least_p = 1;
  double significance = 0;
  for (const Json* point : examination.points) {
    if (is_doubtful(*point) || flag_at(*point, "method.simulated")) continue;
    significance = number_at(*point, "method.significance").value_or(0.05);
    for (const Json* lab : items_at(*point, "labs")) {
      const Figure en = number_at(*lab, "doe.en");
      count += en ? 1 : 0;
      if (!en || !flag_at(*lab, "doe.discrepant")) continue;
      const std::string where =
          examination.points.size() > 1 ? " at " + in_quotes(text_at(*point, "name")) : "";
      failed.emplace_back(-std::abs(*en),
                          fmt::format("{}{} ({})", text_at(*lab, "lab"), where, fixed(en, 2)));
      const double dof = number_at(*lab, "doe.gum.dof").value_or(kInfiniteDof);
      least_p = std::min(least_p, engine::student_two_sided_p(2 * *en, dof));
    }
  }
  const auto all = static_cast<double>(count);
  if (failed.empty()) {
    if (count == 0) return;
    return examination.found.add(
        "", {Level::ok,
             "equivalent",
             fmt::format("No degree of equivalence{} exceeds its U.",
                         std::ranges::any_of(examination.points,
                                             [](const Json* point) { return is_doubtful(*point); })
                             ? " at the other points"
                             : ""),
             {{"results", all}}});
  }
  std::ranges::sort(failed);
  std::vector<std::string> names;
  names.reserve(failed.size());
  for (const auto& [size, name] : failed) names.push_back(name);
  // Two tests share the significance: of the largest |Eₙ|, and of their number.
  const bool by_chance =
      std::min(least_p * all, chance_of_so_many(failed.size(), count)) >= significance / 2;
  examination.found.add(
      "", {by_chance ? Level::ok : Level::caution,
           "discrepant",
           fmt::format("{} of {} degrees of equivalence {} |En| > 1: {}. {}", failed.size(), count,
                       failed.size() == 1 ? "has" : "have", listed(names),
                       by_chance ? "Chance alone can do that, since one sound result in 22 fails."
                                 : "That is beyond chance: look into the largest first."),
           {{"discrepant", static_cast<double>(failed.size())},
            {"results", all},
            {"largest_en", -failed[0].first}}});
}

void examine_sampled_uncertainties(const Json& point, Examination& examination) {
  std::vector<std::string> without_variance;
  for (const Json* lab : items_at(point, "labs")) {
    const std::string source = text_at(*lab, "doe.u_from");
    const Figure expanded = number_at(*lab, "doe.U");
    if (!expanded || !text_at(point, "method.reference").ends_with("median")) continue;
    const std::string name = text_at(*lab, "lab");
    if (source == "interval") without_variance.push_back(name);
    if (!(*expanded / kVanishingU < number_at(*lab, "results.0.U"))) continue;
    examination.add(
        point,
        {Level::caution,
         "is-the-median",
         fmt::format("{0} is the median itself in nearly every trial, by its weight or because the "
                     "others lie "
                     "far to either side. So its d and U are zero or nearly so, and say nothing of "
                     "{0}. Judge it by its bilateral degrees of equivalence.",
                     name),
         {{"U", *expanded}}});
  }
  if (without_variance.empty()) return;
  examination.add(
      point,
      {Level::caution,
       "no-variance",
       fmt::format("With two degrees of freedom or fewer there is no variance, so the degree "
                   "of equivalence of {} has no u. Its U is half the Monte Carlo {} "
                   "interval: say so in the report.",
                   listed(without_variance), percent(examination.coverage)),
       {{"results", static_cast<double>(without_variance.size())}}});
}

}  // namespace

void examine_laboratories(Examination& examination) {
  for (const Json* point : examination.points) {
    if (flag_at(*point, "method.simulated")) continue;
    examine_exclusions(*point, examination);
    examine_sampled_uncertainties(*point, examination);
  }
  examine_failures(examination);
}

}  // namespace gumshoe::jobs
