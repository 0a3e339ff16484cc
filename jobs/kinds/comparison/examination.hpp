#pragma once

#include <string>
#include <vector>

#include "jobs/kinds/comparison/point_findings.hpp"
#include "jobs/result/rounding.hpp"

// The steps from the judged points of a comparison to its findings, one file for each.
namespace gumshoe::jobs {

struct Examination {
  JsonList points;
  std::string unit;
  double coverage;
  PointFindings found;

  void add(const Json& point, Finding finding, double size = 0) {
    found.add(text_at(point, "name"), std::move(finding), size);
  }
  /// To two digits, with the unit.
  [[nodiscard]] std::string amount(Figure figure) const {
    return in_unit(significant(figure, 2), unit);
  }
};

/// A result that a reference is estimated from.
struct IncludedResult {
  std::string name;
  std::string loop;
  double value;
  double u;
  Figure weight;
};

inline std::vector<IncludedResult> included_results(const Json& point) {
  std::vector<IncludedResult> results;
  for (const Json* lab : items_at(point, "labs")) {
    for (const Json* entry : items_at(*lab, "results")) {
      if (!flag_at(*entry, "included")) continue;
      results.push_back({text_at(*lab, "lab"), text_at(*entry, "loop"),
                         number_at(*entry, "value").value_or(0), number_at(*entry, "u").value_or(0),
                         number_at(*entry, "weight")});
    }
  }
  return results;
}

/// Whether the point's figures rest on a χ² test that has failed.
inline bool is_doubtful(const Json& point) {
  return text_at(point, "consistency.excess") == "unexplained";
}

/// The χ² test, and what the reference makes of its failure.
void examine_consistency(Examination& examination);
/// The Decision Tree's advice, the references side by side, and each result left out.
void examine_choice(Examination& examination);
/// Weights, the uncertainty by scatter, and drift.
void examine_references(Examination& examination);
/// The pilot's loops against each other, and the results against conditions.
void examine_standard(Examination& examination);
/// Who is excluded, who fails, and whose U needs a word.
void examine_laboratories(Examination& examination);
/// What the two simulations say of the intervals.
void examine_intervals(Examination& examination);

}  // namespace gumshoe::jobs
