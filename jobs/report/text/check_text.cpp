#include "jobs/report/text/check_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/report/text/text_table.hpp"
#include "jobs/result/claim_words.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

std::string outcome_of(const Json& claim) {
  const bool expected = json_at(claim, "expected") == true;
  if (json_at(claim, "agrees") == true)
    return expected ? "agrees" : "AGREES, but is marked as a discrepancy";
  if (flag_at(claim, "not_recomputable")) return "cannot be recomputed";
  return expected ? "disagrees: known discrepancy" : "DISAGREES";
}

Text claims_text(const Json& claims) {
  std::vector<std::string> reasons;
  TextTable table("llrrrll");
  table.add({"", "figure", "published", "computed", "tolerance", "", "where"});
  for (const Json& claim : claims) {
    std::string outcome = outcome_of(claim);
    if (number_at(claim, "placeholder_zeros") > 0)
      outcome += " to the digits before its last zeros";
    if (json_at(claim, "truncated") == true) outcome += " (truncated)";
    if (const std::string reason = text_at(claim, "discrepancy"); !reason.empty()) {
      const auto index = std::find(reasons.begin(), reasons.end(), reason) - reasons.begin();
      if (index == std::ssize(reasons)) reasons.push_back(reason);
      outcome += fmt::format(" [{}]", index + 1);
    }
    table.add({claim_scope_text(claim), claim_figure_text(claim), text_at(claim, "printed"),
               claim_computed_text(claim), significant(number_at(claim, "tolerance"), 2), outcome,
               text_at(claim, "where")});
    table.mark(5, !flag_at(claim, "expected"));
  }
  Text text = table.text();
  for (std::size_t i = 0; i < reasons.size(); ++i)
    text += paragraph(fmt::format("[{}] {}", i + 1, reasons[i]));
  return text;
}

Text scenario_text(const Json& scenario) {
  const std::string source = text_at(scenario, "source");
  Text text = heading(text_at(scenario, "title"));
  if (!source.empty()) text += paragraph("Source: " + source);
  if (json_at(scenario, "claims").empty())
    return text + paragraph("It states no published figures.") + "\n";
  text += claims_text(json_at(scenario, "claims"));
  for (const Json& flip : json_at(scenario, "flips")) {
    const std::string where = text_at(flip, "where");
    text += paragraph(fmt::format(
        "The rounding of the inputs could flip whether {} is excluded{}: it does in {} % of draws.",
        text_at(flip, "lab"), where.empty() ? "" : " at " + where,
        significant(100 * number_at(flip, "share").value_or(0), 2)));
  }
  return text + "\n";
}

}  // namespace

Text check_text(const Json& result) {
  Text text;
  for (const Json& scenario : json_at(result, "scenarios")) text += scenario_text(scenario);
  const auto count = [&](std::string_view key) {
    return number_at(json_at(result, "summary"), key).value_or(0);
  };
  text += paragraph(
      "A tolerance is half the last printed digit, plus what the rounding of the printed inputs "
      "can cause, plus the Monte Carlo error.",
      0);
  return text +
         fmt::format(
             "The check {}. Claims: {}; agree: {}; known discrepancies: {}; {}unexpected: {}.\n",
             count("unexpected") > 0 ? "FAILED" : "passed", count("claims"), count("agree"),
             count("known_discrepancies"),
             count("not_recomputable") > 0
                 ? fmt::format("cannot be recomputed: {}; ", count("not_recomputable"))
                 : "",
             count("unexpected"));
}

}  // namespace gumshoe::jobs
