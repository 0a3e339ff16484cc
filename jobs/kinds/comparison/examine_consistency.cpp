#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/distributions/functions.hpp"
#include "jobs/kinds/comparison/examination.hpp"
#include "models/common.hpp"

namespace gumshoe::jobs {
namespace {

// From this p on, a failure is too near to chance for a problem.
constexpr double kMarginalP = 0.01;
constexpr double kTooGoodP = 0.001;

double of_test(const Json& point, const char* key) {
  return number_at(json_at(point, "consistency"), key).value_or(0);
}

std::map<std::string, double> test_figures(const Json& point) {
  std::map<std::string, double> figures;
  for (const char* key : {"chi2", "dof", "p", "birge"}) figures[key] = of_test(point, key);
  return figures;
}

std::string test_phrase(const Json& point, double p) {
  const double chi2 = of_test(point, "chi2");
  return fmt::format("χ² = {} with ν = {}, {}", chi2 < 1e6 ? fixed(chi2, 1) : significant(chi2, 3),
                     of_test(point, "dof"), p_phrase(p));
}

std::string test_phrase(const Json& point) {
  return test_phrase(point, of_test(point, "p"));
}

// The one result without which the others pass. Only for independent results, which are known by
// the plain sum giving the point's χ².
std::string lone_cause(const Json& point) {
  const std::vector<IncludedResult> results = included_results(point);
  if (of_test(point, "dof") < 2) return "";
  std::map<std::string, std::pair<double, double>> sums;
  for (const IncludedResult& result : results) {
    auto& [weights, weighted] = sums[result.loop];
    weights += 1 / models::square(result.u);
    weighted += (result.value - results[0].value) / models::square(result.u);
  }
  double chi2 = 0;
  std::vector<std::pair<double, std::string>> falls;
  for (const IncludedResult& result : results) {
    const auto [weights, weighted] = sums[result.loop];
    const double squared = models::square(result.value - results[0].value - weighted / weights);
    const double variance = models::square(result.u) - 1 / weights;
    chi2 += squared / models::square(result.u);
    if (variance > 1e-9 / weights) falls.emplace_back(squared / variance, result.name);
  }
  if (std::abs(chi2 - of_test(point, "chi2")) > 1e-6 * chi2) return "";
  const double critical = engine::chi_squared_quantile(
      1 - number_at(point, "method.significance").value_or(0.05), of_test(point, "dof") - 1);
  std::erase_if(falls, [&](const auto& fall) { return chi2 - fall.first > critical; });
  return falls.size() == 1 ? falls[0].second : "";
}

std::string remedy_for_scatter(const Json& point) {
  if (of_test(point, "dof") == 1) {
    return "Nothing tells which of two results is wrong: look for the cause, and report their "
           "difference rather than a reference value.";
  }
  const std::string advised = text_at(point, "advice.reference");
  const std::string reference = advised.starts_with("bayes") ? advised : "mandel-paule";
  if (const std::string lab = lone_cause(point); !lab.empty()) {
    return fmt::format(
        "The others agree without {0}. Check its value, unit and uncertainty; if there is a "
        "technical reason, use --leave-out \"{0}\", and otherwise allow for the scatter with "
        "--reference {1}.",
        lab, reference);
  }
  return fmt::format(
      "Look for the cause; then allow for the scatter with --reference {}, or keep "
      "results out with --leave-out{}.",
      reference, text_at(point, "method.exclude") == "none" ? " or --exclude" : "");
}

Finding inconsistent_finding(const Json& point) {
  const bool marginal = of_test(point, "p_adjusted") >= kMarginalP;
  const double birge = of_test(point, "birge");
  return {marginal ? Level::caution : Level::problem, "inconsistent",
          fmt::format("The results are inconsistent{}: they scatter {} times as much as their "
                      "uncertainties allow ({}). The uncertainties of the reference value and of "
                      "the degrees of equivalence take no account of that, and {} too small. {}",
                      marginal ? ", though narrowly" : "",
                      birge < 100 ? fixed(birge, 1) : significant(birge, 2), test_phrase(point),
                      marginal ? "may be" : "are", remedy_for_scatter(point)),
          test_figures(point)};
}

Finding chance_finding(const Json& point, std::size_t tests) {
  const std::string reason = tests > 1 ? fmt::format("among {} points", tests)
                                       : "with uncertainties that have so few degrees of freedom";
  Finding finding{tests > 1 ? Level::ok : Level::caution, "failure-by-chance",
                  fmt::format("The χ² test fails ({}), but {} sound results do that often enough "
                              "({}). It is no reason by itself to change the evaluation.",
                              test_phrase(point), reason, p_phrase(of_test(point, "p_adjusted"))),
                  test_figures(point)};
  finding.figures["p_adjusted"] = of_test(point, "p_adjusted");
  return finding;
}

std::string allowance_by_tau(const Json& point, const Examination& examination) {
  std::vector<std::string> saved;
  for (const Json* lab : items_at(point, "labs")) {
    if (flag_at(*lab, "doe_without_tau.discrepant") && !flag_at(*lab, "doe.discrepant"))
      saved.push_back(text_at(*lab, "lab"));
  }
  std::string text = fmt::format(
      "The reference value allows for it with τ = {}, an error that no laboratory has stated.",
      examination.amount(of_test(point, "tau")));
  if (saved.empty()) return text + " Report τ with the degrees of equivalence.";
  return text + fmt::format(
                    " {} pass{} only because U includes τ, so the comparison does not support the "
                    "stated uncertaint{}: report U without τ too.",
                    listed(saved), saved.size() == 1 ? "es" : "", saved.size() == 1 ? "y" : "ies");
}

Finding excess_finding(const Json& point, const Examination& examination) {
  const std::string excess = text_at(point, "consistency.excess");
  Finding finding{Level::caution, "excess-scatter",
                  fmt::format("The results scatter more than their uncertainties allow ({}). ",
                              test_phrase(point)),
                  test_figures(point)};
  if (excess == "not-assumed") {
    finding.text +=
        "The reference value does not rest on their agreement, but some of the stated "
        "uncertainties are too small: go by each En.";
  } else if (excess == "resisted") {
    finding.text +=
        "The median is little moved by the few that stand apart, and its uncertainty covers the "
        "scatter of the rest.";
  } else if (of_test(point, "tau") > 0) {
    finding.text += allowance_by_tau(point, examination);
    finding.figures["tau"] = of_test(point, "tau");
  } else {
    finding.text +=
        "The reference value's uncertainty allows for it, but each laboratory's own stays as "
        "stated. --reference mandel-paule puts the excess into those too.";
  }
  return finding;
}

Finding consistent_finding(const JsonList& passed, std::size_t tests,
                           const Examination& examination) {
  const Json& point = *passed[0];
  if (tests > 1) {
    return {
        Level::ok,
        "consistent",
        fmt::format("The included results pass the χ² test at {} {} points.",
                    passed.size() == tests ? "all" : fmt::format("{} of", passed.size()), tests),
        {{"consistent_points", static_cast<double>(passed.size())}}};
  }
  const bool all = items_at(point, "exclusions").empty();
  Finding finding{Level::ok, "consistent",
                  fmt::format("The {}results agree within their uncertainties ({}).",
                              all ? "" : "included ", test_phrase(point)),
                  test_figures(point)};
  const Figure expanded = number_at(point, "references.0.U");
  if (items_at(point, "references").size() == 1 && expanded > 0) {
    const Rounding rounding(expanded);
    finding.text +=
        fmt::format(" The reference value is {}, with U = {}.",
                    in_unit(rounding(number_at(point, "references.0.value")), examination.unit),
                    in_unit(rounding(expanded), examination.unit));
  }
  return finding;
}

// Exclusion lowers χ², so this goes by the test before it.
void examine_too_good(const Json& point, std::size_t tests, Examination& examination) {
  const double p = number_at(point, "initial_consistency.p").value_or(0);
  if (of_test(point, "dof") < 3 || (1 - p) * static_cast<double>(tests) >= kTooGoodP) return;
  examination.add(
      point,
      {Level::caution, "overconsistent",
       fmt::format("The results agree far better than their uncertainties lead one to expect "
                   "(Birge ratio {}). Check that expanded uncertainties were not read as standard "
                   "ones. If the laboratories share a source of traceability, state it (the key "
                   "'traceability'): without it the reference value's uncertainty is too small.",
                   fixed(of_test(point, "birge"), 2)),
       test_figures(point)},
      p);
}

}  // namespace

void examine_consistency(Examination& examination) {
  JsonList tested = examination.points;
  std::erase_if(tested,
                [](const Json* point) { return text_at(*point, "consistency.excess").empty(); });
  JsonList passed;
  for (const Json* point : tested) {
    const std::string excess = text_at(*point, "consistency.excess");
    if (excess == "none") {
      passed.push_back(point);
      examine_too_good(*point, tested.size(), examination);
      continue;
    }
    examination.add(*point,
                    excess == "unexplained" ? inconsistent_finding(*point)
                    : excess == "chance"    ? chance_finding(*point, tested.size())
                                            : excess_finding(*point, examination),
                    of_test(*point, "birge"));
  }
  if (passed.empty()) return;
  examination.found.add(tested.size() > 1 ? "" : text_at(*passed[0], "name"),
                        consistent_finding(passed, tested.size(), examination));
}

}  // namespace gumshoe::jobs
