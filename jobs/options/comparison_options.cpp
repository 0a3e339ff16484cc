#include "jobs/kinds/comparison/choices.hpp"
#include "jobs/options/options.hpp"

namespace gumshoe::jobs {
namespace {

template <class Value>
std::string choices_help(Value by_default) {
  constexpr std::size_t kWidth = 62;
  std::string help = name_of(by_default) + " (default)";
  for (const std::string& name : names_of(by_default)) {
    if (name == name_of(by_default)) continue;
    const std::size_t column = help.size() - (help.rfind('\n') + 1);
    help += (column + name.size() + 2 > kWidth ? ",\n" : ", ") + name;
  }
  return help;
}

}  // namespace

std::vector<Option> comparison_options() {
  using enum Option::Takes;
  const std::vector both{Verb::compare, Verb::link};
  // clang-format off
  return {
      {"reference", text, "NAME", choices_help(Reference::weighted_mean), both},
      {"reference-uncertainty", text, "HOW", "propagated (default), scatter or knapp-hartung", both},
      {"side-by-side", nothing, "", "Every reference on this table, with its real coverage", {Verb::compare}},
      {"leave-one-out", nothing, "", "Also each result against the reference of the others", {Verb::compare}},
      {"cutoff", number, "U", "Of cutoff-mean (the mean of the smaller half of the u)", both},
      {"tau-prior", number, "MEDIAN", "Of bayes: the prior of tau (the results' scaled MAD)", {Verb::compare}},
      {"sigma-prior", number, "MEDIAN", "Of bayes: the prior of each true u (the median u)", {Verb::compare}},
      {"mean-prior", text, "NAME", "Of bayes: flat (default) or decision-tree", {Verb::compare}},
      {"exclude", text, "RULE", choices_help(ExclusionRule::none), both},
      {"exclude-only-if-inconsistent", nothing, "", "The rule acts only if the chi-squared test fails", both},
      {"mad-factor", number, "F", "How far from the median the rule mad excludes (2.5)", both},
      {"significance", number, "P", "Of the chi-squared test (0.05)", both},
      {"leave-out", text, "A,B", "Keep these laboratories out of the reference", both},
      {"pilot", text, "LAB", "The laboratory that measured more than once", both},
      {"lab-correlation", number, "R", "Between two results of one laboratory", both},
      {"method", text, "NAME", "How the link is estimated (full-covariance)", {Verb::link}},
      {"form", text, "HOW", "The standards differ by a difference (default) or a ratio", {Verb::link}},
      {"external-uncertainty", nothing, "", "Widen the link to the scatter of the linking laboratories", {Verb::link}},
      {"true-lab-correlation", number, "R", "What the link's simulation draws (the stated R)", {Verb::link}},
      {"linking-labs", text, "A,B", "The laboratories that link (all in common)", {Verb::link}},
      {"cipm-pilot", text, "LAB", "The CIPM comparison's pilot, if it is another", {Verb::link}},
      {"drift", nothing, "", "Correct the results along the line of the pilot's readings", both},
      {"instability", number, "U", "The standard uncertainty from the travelling standard", {Verb::compare}},
      {"budgets", text, "FILE", "The components of the laboratories' uncertainties", {Verb::compare}},
      {"title", text, "TEXT", "The title of the report", both},
      {"unit", text, "UNIT", "The unit of the values, if the table states none", both},
      {"covariance", text, "FILE", "The covariance matrix of the results", {Verb::compare}},
      {"points", text, "A,B", "Only these points", both},
      {"bilateral", text, "HOW", "validated, analytic or none (by the number of laboratories)", both}};
  // clang-format on
}

}  // namespace gumshoe::jobs
