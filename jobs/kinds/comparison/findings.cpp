#include "jobs/kinds/comparison/findings.hpp"

#include <algorithm>

#include "jobs/kinds/comparison/examination.hpp"

namespace gumshoe::jobs {

Findings comparison_findings(const Json& result, Findings of_inputs) {
  Findings findings = findings_of_points(items_at(result, "points"), result, "");
  // A masked outlier is the cause of the scatter, of the low coverage and of who passes.
  const auto at_every_point = [&](const Finding& finding) {
    return (finding.code == "outlier-masked" || finding.code == "outlier-dominates") &&
           finding.figures.at("points") == static_cast<double>(items_at(result, "points").size());
  };
  if (std::ranges::any_of(of_inputs, at_every_point)) {
    std::erase_if(findings, [](const Finding& finding) {
      return finding.level == Level::ok || finding.code == "excess-scatter" ||
             finding.code == "advice";
    });
  }
  of_inputs.insert(of_inputs.end(), findings.begin(), findings.end());
  return of_inputs;
}

Findings findings_of_points(const JsonList& points, const Json& result, const std::string& side) {
  Examination examination{points, text_at(result, "unit"),
                          number_at(result, "coverage").value_or(0.95)};
  examine_consistency(examination);
  examine_choice(examination);
  examine_references(examination);
  examine_standard(examination);
  examine_laboratories(examination);
  examine_intervals(examination);
  return examination.found.folded(side);
}

}  // namespace gumshoe::jobs
