#include <fmt/core.h>

#include <algorithm>

#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/check_text.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostSurprises = 20;

// "1000/10, link.birge is published as 0.80 and computed as 1.394, with a tolerance of 0.021."
std::string claim_sentence(const Json& claim) {
  const std::string scope = claim_scope_text(claim);
  const Figure tolerance = number_at(claim, "tolerance");
  return fmt::format("{}{} is published as {} and computed as {}{}.", claim_figure_text(claim),
                     scope.empty() ? "" : " (" + scope + ")", text_at(claim, "printed"),
                     claim_computed_text(claim),
                     tolerance ? ", with a tolerance of " + significant(tolerance, 2) : "");
}

void add_surprises(Conclusions& conclusions, const Json& scenario) {
  for (const Json* claim : items_at(scenario, "claims")) {
    if (flag_at(*claim, "expected") || conclusions.size() > kMostSurprises) continue;
    conclusions.push_back(
        {Outcome::fails,
         text_at(scenario, "title") + (flag_at(*claim, "agrees")
                                           ? ": a figure agrees, but is marked as a discrepancy."
                                           : ": a figure disagrees."),
         claim_sentence(*claim)});
  }
}

// One for each reason.
void add_discrepancies(Conclusions& conclusions, const Json& scenario) {
  JsonList known = items_at(scenario, "claims");
  std::erase_if(known, [](const Json* claim) {
    return flag_at(*claim, "agrees") || !flag_at(*claim, "expected");
  });
  while (!known.empty()) {
    const Json& first = *known[0];
    const std::string reason = text_at(first, "discrepancy");
    const std::size_t count = std::erase_if(
        known, [&](const Json* claim) { return text_at(*claim, "discrepancy") == reason; });
    conclusions.push_back(
        {Outcome::fact,
         fmt::format("{}: {}.", text_at(scenario, "title"),
                     count == 1 ? "a known discrepancy"
                                : fmt::format("{} known discrepancies of one cause", count)),
         fmt::format("{}{} Cause: {}{}", count == 1 ? "" : "For one, ", claim_sentence(first),
                     reason, reason.ends_with('.') ? "" : ".")});
  }
}

}  // namespace

Conclusions check_conclusions(const Json& result) {
  const auto count = [&](const char* key) {
    return count_text(number_at(json_at(result, "summary"), key).value_or(0));
  };
  const bool passed = count("unexpected") == "0";
  Conclusions conclusions{
      {passed ? Outcome::holds : Outcome::fails, passed ? "The check passed." : "The check failed.",
       fmt::format("Published figures computed again: {}. In agreement: {}; known discrepancies: "
                   "{}; unexpected: {}.",
                   count("claims"), count("agree"), count("known_discrepancies"),
                   count("unexpected"))}};
  for (const Json* scenario : items_at(result, "scenarios")) add_surprises(conclusions, *scenario);
  for (const Json* scenario : items_at(result, "scenarios"))
    add_discrepancies(conclusions, *scenario);
  return conclusions;
}

void add_check(Page& page, const Json& result) {
  page.chapter("Published figures");
  page.add(check_text(result));
}

}  // namespace gumshoe::jobs::html
