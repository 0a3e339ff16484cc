#include "models/link/linking_labs.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cmath>
#include <set>

#include "models/comparison/input_checks.hpp"

namespace gumshoe::models {
namespace {

using Names = std::vector<std::string>;

// Without case, spaces and punctuation.
std::string plain(const std::string& name) {
  std::string letters;
  for (const unsigned char c : name) {
    if (std::isalnum(c) != 0 || c >= 0x80) letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

// Plain names that differ by one slip of the hand, or of which one contains the other.
bool resemble(const std::string& a, const std::string& b) {
  if (a.size() > b.size()) return resemble(b, a);
  if (a == b) return true;
  if (a.size() < 3) return false;
  if (b.find(a) != std::string::npos) return true;
  const auto head =
      static_cast<std::size_t>(std::mismatch(a.begin(), a.end(), b.begin()).first - a.begin());
  const auto tail =
      static_cast<std::size_t>(std::mismatch(a.rbegin(), a.rend(), b.rbegin()).first - a.rbegin());
  const bool swapped = a.size() == b.size() && head + tail + 2 == a.size() &&
                       a[head] == b[head + 1] && a[head + 1] == b[head];
  return swapped || head + tail + 1 >= b.size();
}

// "'ptb' and 'PTB', ...", the closest first.
std::string near_matches(const Names& first, const Names& second, bool loosely) {
  constexpr std::size_t kShown = 5;
  Names plain_second;
  for (const std::string& name : second) plain_second.push_back(plain(name));
  std::string text;
  std::size_t shown = 0;
  for (const bool same : {true, false}) {
    for (const std::string& name : first) {
      const std::string letters = plain(name);
      for (std::size_t j = 0; j < second.size() && shown < kShown; ++j) {
        if (name == second[j] || (letters == plain_second[j]) != same) continue;
        if (!same && !(loosely && resemble(letters, plain_second[j]))) continue;
        text += fmt::format("{}'{}' and '{}'", shown++ > 0 ? ", or " : "", name, second[j]);
      }
    }
  }
  return text;
}

std::string suggestion(const Names& first, const Names& second) {
  const std::string near = near_matches(first, second, true);
  return near.empty() ? "" : fmt::format(". Are {} the same? Names must match exactly", near);
}

Names names_in(const ComparisonResult& comparison) {
  Names names;
  for (const LabResult& lab : comparison.labs) names.push_back(lab.lab);
  return names;
}

bool is_wanted(const Link& link, const std::string& lab) {
  return !contains(link.left_out, lab) &&
         (link.linking_labs.empty() || contains(link.linking_labs, lab));
}

void check_differences(const Link& link, const Refuser& refuse) {
  if (link.differences.size() > kMostLabs)
    refuse(fmt::format("more than {} laboratories, the limit", kMostLabs));
  std::set<std::string> seen;
  for (const StatedDifference& stated : link.differences) {
    if (link.method != LinkMethod::weighted_differences) {
      refuse("differences with their own budgets belong to the method of weighted differences",
             stated.place);
    }
    if (!seen.insert(stated.lab).second)
      refuse(fmt::format("'{}' links twice", stated.lab), stated.place);
    if (stated.budget.empty())
      refuse(fmt::format("'{}' has no uncertainty budget", stated.lab), stated.place);
    check_budget(stated.budget, stated.lab, stated.place, refuse);
    for (const double d : {stated.d_cipm.value_or(0), stated.d_regional.value_or(0)}) {
      if (std::abs(d) <= 1e70) continue;
      refuse(fmt::format("a degree of equivalence of '{}' is {}, but it must be a finite number",
                         stated.lab, d),
             stated.place);
    }
  }
}

void check_correlations(const Link& link, const Refuser& refuse) {
  for (const std::optional<double> r : {link.lab_correlation, link.true_lab_correlation}) {
    if (r) check_lab_correlation(*r, refuse);
  }
  for (const auto* own : {&link.lab_correlations, &link.true_lab_correlations}) {
    for (const auto& entry : *own) check_lab_correlation(entry.second, refuse);
  }
}

void check_ratio_settings(const Link& link, const Refuser& refuse) {
  if (!from_comparisons(link)) {
    refuse(
        "a link by a ratio is worked out from the results of both comparisons, so it cannot be "
        "given, or have stated differences");
  }
  if (link.published && !link.published->reference_value) {
    refuse(
        "a link by a ratio needs the results themselves, so published degrees of equivalence "
        "need the KCRV beside them (reference_value)",
        link.published->place);
  }
}

}  // namespace

std::optional<double> stated_correlation(const Link& link, const std::string& lab) {
  const auto own = link.lab_correlations.find(lab);
  return own != link.lab_correlations.end() ? own->second : link.lab_correlation;
}

void check_settings(const Link& link, const Refuser& refuse) {
  check_correlations(link, refuse);
  if (link.cipm && link.published)
    refuse("give the CIPM comparison's results or its published degrees of equivalence, not both");
  if (link.form == LinkForm::ratio) check_ratio_settings(link, refuse);
  check_significance(link.significance, refuse);
  if (link.birge_threshold && !(*link.birge_threshold >= 0 && *link.birge_threshold < 1e70)) {
    refuse(fmt::format("the Birge threshold is {}, but it must be zero or a positive number",
                       *link.birge_threshold));
  }
  if (link.given.has_value() != (link.method == LinkMethod::given)) {
    refuse(link.given ? "a value of the link is stated, so the method must be 'given'"
                      : "the method 'given' needs the link's value and uncertainty");
  }
  check_differences(link, refuse);
  if (from_comparisons(link) && !(has_cipm(link) && link.regional)) {
    refuse(fmt::format("this method needs both comparisons, but the {} one is missing",
                       has_cipm(link) ? "regional" : "CIPM"));
  }
  if (link.keep_cipm_doe && !has_cipm(link)) {
    refuse(
        "the linking laboratories are to keep their CIPM degrees of equivalence, but the CIPM "
        "comparison is missing");
  }
  for (const std::string& lab : link.linking_labs) {
    if (contains(link.left_out, lab))
      refuse(fmt::format("'{}' is both a linking laboratory and left out", lab));
  }
}

Names choose_linking_labs(const Link& link, const ComparisonResult& cipm,
                          const ComparisonResult& regional, const Refuser& refuse,
                          Names& warnings) {
  const Names in_cipm = names_in(cipm);
  const Names in_regional = names_in(regional);
  Names common = in_regional;
  std::erase_if(common, [&](const std::string& lab) { return !contains(in_cipm, lab); });
  Names chosen = common;
  std::erase_if(chosen, [&](const std::string& lab) { return !is_wanted(link, lab); });
  if (!from_comparisons(link)) return chosen;

  const auto refuse_unlinked = [&](const std::string& cause) {
    if (link.regional_name.empty()) refuse(cause);
    refuse(fmt::format("'{}' has no linking laboratory{}: {}", link.regional_name,
                       link.name.empty() ? "" : " at point '" + link.name + "'", cause),
           link.regional_place);
  };
  if (common.empty()) {
    refuse_unlinked("the two comparisons have no laboratory in common" +
                    suggestion(in_cipm, in_regional));
  }
  if (const std::string near = near_matches(in_cipm, in_regional, false); !near.empty()) {
    warnings.push_back(
        fmt::format("{} count as different laboratories: names must match exactly", near));
  }
  for (const std::string& lab : link.linking_labs) {
    if (contains(common, lab)) continue;
    const bool in_first = contains(in_cipm, lab);
    const std::string absence = fmt::format(
        "the linking laboratory '{}' has no result in the {} comparison{}", lab,
        in_first ? "regional" : "CIPM", suggestion({lab}, in_first ? in_regional : in_cipm));
    if (chosen.empty()) refuse_unlinked(absence);
    warnings.push_back(absence);
  }
  if (chosen.empty())
    refuse_unlinked("every laboratory that is in both comparisons is left out of the link");
  if (link.method == LinkMethod::through_pilot) {
    const std::string& pilot = link.regional->pilot;
    if (pilot.empty())
      refuse("the link goes through the pilot, but the regional comparison names none");
    if (!contains(chosen, pilot)) {
      refuse(fmt::format(
          "the link goes through the pilot '{}', but it is not among the linking laboratories "
          "with a result in both comparisons{}",
          pilot, suggestion({pilot}, in_cipm)));
    }
    chosen = {pilot};
  }
  for (const std::string& lab : chosen) {
    if (stated_correlation(link, lab)) continue;
    refuse(fmt::format(
        "'{}' links the comparisons, so the correlation between its errors in the two is needed: "
        "state the laboratory correlation (--lab-correlation), which has no default",
        lab));
  }
  return chosen;
}

std::vector<const StatedDifference*> choose_differences(const Link& link, const Refuser& refuse) {
  std::vector<const StatedDifference*> chosen;
  for (const StatedDifference& stated : link.differences) {
    if (is_wanted(link, stated.lab)) chosen.push_back(&stated);
  }
  if (chosen.empty()) refuse("every stated difference is left out of the link");
  return chosen;
}

}  // namespace gumshoe::models
