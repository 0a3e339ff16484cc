#include "jobs/kinds/check/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/result/claim_words.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostClaimsQuoted = 3;

// "link.birge (1000/10) is published as 0.80 and computed as 1.394, with a tolerance of 0.021"
std::string claim_phrase(const Json& claim) {
  const std::string scope = claim_scope_text(claim);
  const Figure tolerance = number_at(claim, "tolerance");
  return fmt::format("{}{} is published as {} and computed as {}{}", claim_figure_text(claim),
                     scope.empty() ? "" : " (" + scope + ")", text_at(claim, "printed"),
                     claim_computed_text(claim),
                     tolerance ? ", with a tolerance of " + significant(tolerance, 2) : "");
}

double size_of(const Json& claim, std::string_view path) {
  return std::abs(number_at(claim, path).value_or(0));
}

bool disagrees(const Json& claim) {
  return !flag_at(claim, "expected") && !flag_at(claim, "agrees");
}

bool is_wrongly_marked(const Json& claim) {
  return !flag_at(claim, "expected") && flag_at(claim, "agrees");
}

bool is_known_discrepancy(const Json& claim) {
  return flag_at(claim, "expected") && !flag_at(claim, "agrees") &&
         !flag_at(claim, "not_recomputable");
}

bool is_not_recomputable(const Json& claim) {
  return flag_at(claim, "expected") && flag_at(claim, "not_recomputable");
}

bool agrees_before_zeros(const Json& claim) {
  return size_of(claim, "placeholder_zeros") > 0;
}

bool agrees_to_one_digit(const Json& claim) {
  return agrees_before_zeros(claim) &&
         size_of(claim, "published") <
             10 * power_of_ten(static_cast<int>(size_of(claim, "placeholder_zeros")));
}

// The two differ by over a third, and by many printed digits.
bool agrees_loosely(const Json& claim) {
  const double gap = std::abs(number_at(claim, "published").value_or(0) -
                              number_at(claim, "computed").value_or(0));
  return flag_at(claim, "agrees") && gap > size_of(claim, "computed") / 3 &&
         gap > 20 * size_of(claim, "tolerance_parts.last_digit") +
                   size_of(claim, "tolerance_parts.monte_carlo");
}

struct ClaimRule {
  Level level;
  const char* code;
  bool (*applies)(const Json& claim);
  const char* found;
  const char* advice;
};

void apply(const ClaimRule& rule, const Json& result, Findings& findings) {
  const JsonList scenarios = items_at(result, "scenarios");
  std::vector<std::string> quoted;
  Finding finding{rule.level, rule.code};
  double count = 0;
  for (const Json* scenario : scenarios) {
    for (const Json* claim : items_at(*scenario, "claims")) {
      if (!rule.applies(*claim)) continue;
      for (const char* key : {"published", "computed"}) {
        if (const Figure figure = number_at(*claim, key); figure && count == 0)
          finding.figures[key] = *figure;
      }
      ++count;
      if (quoted.size() >= (rule.level == Level::problem ? kMostClaimsQuoted : 1)) continue;
      quoted.push_back(
          (scenarios.size() > 1 ? "in " + in_quotes(text_at(*scenario, "title")) + ", " : "") +
          claim_phrase(*claim));
    }
  }
  if (count == 0) return;
  finding.figures["claims"] = count;
  finding.text = fmt::format(
      "{} {}{}: {}. {}", count == 1 ? "One figure is" : count_text(count) + " figures are",
      rule.found, count > static_cast<double>(quoted.size()) ? ", among them" : "",
      join(quoted, "; "), rule.advice);
  findings.push_back(std::move(finding));
}

}  // namespace

Findings check_findings(const Json& result, Findings of_inputs) {
  Findings findings = std::move(of_inputs);
  const Json& summary = json_at(result, "summary");
  if (number_at(summary, "unexpected") == 0) {
    findings.push_back(
        {Level::ok,
         "check-passed",
         fmt::format(
             "The check passed: {} of {} published figures agree with those computed again.",
             count_text(size_of(summary, "agree")), count_text(size_of(summary, "claims"))),
         {{"agree", size_of(summary, "agree")}, {"claims", size_of(summary, "claims")}}});
  }
  const bool one_digit =
      std::ranges::any_of(items_at(result, "scenarios"), [](const Json* scenario) {
        return std::ranges::any_of(json_at(*scenario, "claims"), agrees_to_one_digit);
      });
  for (const ClaimRule& rule : std::initializer_list<ClaimRule>{
           {Level::problem, "claim-disagrees", disagrees, "in disagreement",
            "The check failed. Look for a slip in the inputs or the method; once the cause is "
            "known, state it under 'discrepancy'."},
           {Level::problem, "discrepancy-agrees", is_wrongly_marked,
            "marked as a discrepancy, yet in agreement",
            "The check failed. Remove the key 'discrepancy' there."},
           {Level::caution, "known-discrepancy", is_known_discrepancy, "known to disagree",
            "The table gives each stated cause."},
           {Level::caution, "not-recomputable", is_not_recomputable,
            "beyond recomputing, for want of published data",
            "That is no fault of the source, and neither confirms nor refutes it."},
           {Level::caution, "loose-agreement", agrees_loosely,
            "in agreement only because the inputs are rounded so coarsely",
            "Type the inputs with all their digits, or set exact_inputs under [check]."},
           {one_digit ? Level::caution : Level::ok, "trailing-zeros", agrees_before_zeros,
            "in agreement only to the digits before the last zeros",
            "If those zeros are significant, write the figure with an exponent, as in 2.60e2."}}) {
    apply(rule, result, findings);
  }
  return findings;
}

}  // namespace gumshoe::jobs
