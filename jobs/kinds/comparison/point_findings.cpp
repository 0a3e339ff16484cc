#include "jobs/kinds/comparison/point_findings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/text/text.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {

void PointFindings::add(const std::string& point, Finding finding, double size) {
  auto group = std::ranges::find_if(
      by_code_, [&](const auto& known) { return known[0].finding.code == finding.code; });
  if (group == by_code_.end()) group = by_code_.emplace(group);
  group->push_back({point, std::move(finding), size});
}

Findings PointFindings::folded(const std::string& side) const {
  Findings findings;
  for (const std::vector<Found>& group : by_code_) {
    const Found& worst = *std::ranges::min_element(
        group, {}, [](const Found& found) { return std::pair(found.finding.level, -found.size); });
    std::vector<std::string> others;
    for (const Found& found : group) {
      const std::string name = in_quotes(found.point);
      if (found.point != worst.point && std::ranges::count(others, name) == 0)
        others.push_back(name);
    }
    std::string place = side.empty() ? "" : "In " + side;
    if (!worst.point.empty()) place += (place.empty() ? "At " : ", at ") + in_quotes(worst.point);
    Finding& finding = findings.emplace_back(worst.finding);
    if (!place.empty()) finding.text = place + ": " + finding.text;
    if (!others.empty()) finding.text += " Similar findings hold at " + listed(others) + ".";
    finding.figures["points"] = static_cast<double>(others.size() + 1);
  }
  return findings;
}

std::string listed(std::vector<std::string> names) {
  constexpr std::size_t kShown = 6;
  if (names.size() > kShown + 1) {
    names[kShown] = fmt::format("{} more", names.size() - kShown);
    names.resize(kShown + 1);
  }
  if (names.size() < 2) return join(names, "");
  const std::string last = names.back();
  names.pop_back();
  return join(names, ", ") + " and " + last;
}

std::string p_phrase(double p) {
  if (p < 0.001) return "p < 0.001";
  return p > 0.995 ? "p > 0.99" : "p = " + significant(p, 2);
}

}  // namespace gumshoe::jobs
