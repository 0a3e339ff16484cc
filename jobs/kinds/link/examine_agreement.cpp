#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "jobs/kinds/link/examination.hpp"

namespace gumshoe::jobs {
namespace {

// The one that is farthest from the mean of the others, in its own u.
std::string farthest_lab(const Json& link) {
  const JsonList labs = items_at(link, "labs");
  std::string farthest;
  double most = 0;
  for (const Json* lab : labs) {
    double weights = 0;
    double sum = 0;
    for (const Json* other : labs) {
      const double weight = other == lab ? 0 : std::pow(number_at(*other, "u").value_or(0), -2);
      weights += weight;
      sum += weight * number_at(*other, "difference").value_or(0);
    }
    const double distance = std::abs(number_at(*lab, "difference").value_or(0) - sum / weights) /
                            std::hypot(number_at(*lab, "u").value_or(0), 1 / std::sqrt(weights));
    if (distance > most) farthest = text_at(*lab, "lab");
    most = std::max(most, distance);
  }
  return labs.size() > 2 ? farthest : "";
}

std::string remedy(const Json& link) {
  if (!json_at(link, "as_ratio").is_null()) return "Link by a ratio (--form ratio).";
  const std::string lab = farthest_lab(link);
  return fmt::format(
      "Find out who changed between the comparisons{}, and link through the others "
      "(--linking-labs); or carry the external uncertainty into the linked degrees of equivalence "
      "with --external-uncertainty (the key 'external_uncertainty').",
      lab.empty() ? "" : " (" + lab + " is farthest from the rest)");
}

Finding disagreement(const Json& link) {
  constexpr double kGraveP = 0.01;
  const std::string excess = text_at(link, "consistency.excess");
  const double birge = number_at(link, "birge").value_or(0);
  const double p = number_at(link, "consistency.p").value_or(1);
  Finding finding{Level::caution,
                  "link-inconsistent",
                  fmt::format("The linking laboratories disagree about the link: R_B = {}, {}. ",
                              fixed(birge, 2), p_phrase(p)),
                  {{"birge", birge}, {"p", p}}};
  const Figure u = number_at(link, "u");
  const Figure external = number_at(link, "u_external");
  if (u && external) finding.figures.insert({{"u", *u}, {"u_external", *external}});
  if (excess == "chance") {
    finding.text +=
        "Chance can do that, once the number of points and the degrees of freedom are allowed for.";
  } else if (excess == "allowed-for") {
    finding.text += fmt::format(
        "Its u = {} allows for that scatter, but so few laboratories fix the scatter poorly. Find "
        "out whether one changed between the comparisons.",
        significant(u, 2));
  } else {
    const bool grave = number_at(link, "consistency.p_adjusted") < kGraveP;
    if (grave && flag_at(link, "applied")) finding.level = Level::problem;
    if (u && external) {
      finding.text += fmt::format(
          "Its u = {}{} is too small: their scatter gives {}. ", significant(u, 2),
          number_at(link, "u_added") > 0 ? ", with just enough added to pass the test," : "",
          significant(external, 2));
    }
    finding.text += remedy(link);
  }
  return finding;
}

Finding ratio_would_fit(const Json& link) {
  const double factor = number_at(link, "as_ratio.factor").value_or(0);
  const bool fails = json_at(link, "consistency.consistent") == false;
  return {fails ? Level::problem : Level::caution,
          "ratio-would-fit",
          fmt::format("The two comparisons' values differ by a factor of {}, but they are linked "
                      "by their difference. {} If the standards differ by a factor, every linked "
                      "figure is wrong: use --form ratio (the key 'form').",
                      significant(factor, 4),
                      fails ? fmt::format("That gives R_B = {}, where a ratio gives {}.",
                                          fixed(number_at(link, "birge"), 1),
                                          fixed(number_at(link, "as_ratio.birge"), 1))
                            : "The uncertainties differ in about that proportion too."),
          {{"factor", factor}}};
}

}  // namespace

void examine_agreement(const Json& point, Examination& examination) {
  const Json& link = json_at(point, "link");
  if (!json_at(link, "as_ratio").is_null()) examination.add(point, ratio_would_fit(link));
  const Figure birge = number_at(link, "birge");
  if (!birge) return;
  if (!flag_at(link, "consistency.consistent"))
    return examination.add(point, disagreement(link), *birge);
  const double p = number_at(link, "consistency.p").value_or(1);
  examination.add(point,
                  {Level::ok,
                   "link-consistent",
                   fmt::format("The {} linking laboratories agree: R_B = {}, {}.",
                               items_at(link, "labs").size(), fixed(birge, 2), p_phrase(p)),
                   {{"birge", *birge}, {"p", p}}},
                  *birge);
}

}  // namespace gumshoe::jobs
