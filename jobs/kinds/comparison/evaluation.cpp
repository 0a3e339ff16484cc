#include "jobs/kinds/comparison/evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/kinds/comparison/rows.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/result/names.hpp"
#include "models/evaluate.hpp"
#include "models/exclusion/rule.hpp"

namespace gumshoe::jobs {

ComparisonResult evaluate_comparison(Comparison& comparison, Context& context) {
  // The name selects the random numbers, so no point's figures depend on the other points.
  const std::string prefix = comparison.name.empty() ? "comparison" : comparison.name;
  ComparisonResult result = models::evaluate(comparison, context.simulator(), prefix);
  if (!freeze_exclusions(comparison, result, "", context)) return result;
  return models::evaluate(comparison, context.simulator(), prefix);
}

bool freeze_exclusions(Comparison& comparison, const ComparisonResult& result,
                       const std::string& side, Context& context) {
  if (comparison.exclusion == ExclusionRule::none) return false;
  std::vector<Exclusion> frozen;
  std::vector<std::string> dropped;
  for (const Exclusion& exclusion : result.exclusions) {
    if (exclusion.reason == Exclusion::Reason::include_column) {
      frozen.push_back(exclusion);
    } else {
      dropped.push_back(result_label(exclusion.lab, exclusion.loop));
    }
  }
  std::string where = comparison.name;
  if (!side.empty()) where += fmt::format("{}the {} comparison", where.empty() ? "" : " in ", side);
  const std::vector<std::string> kept = context.settle_exclusions(where, dropped);
  if (kept == dropped) return false;
  for (const EntryResult& entry : result.entries) {
    if (!contains(kept, result_label(entry.lab, entry.loop))) continue;
    frozen.push_back(
        {entry.lab, entry.loop, *models::definition_of(comparison.exclusion).reason, 1});
  }
  comparison.frozen_exclusions = std::move(frozen);
  return true;
}

void PointWarnings::add(const std::string& point, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    const auto known = std::ranges::find_if(
        points_by_warning_, [&](const auto& entry) { return entry.first == warning; });
    if (known == points_by_warning_.end()) {
      points_by_warning_.push_back({warning, {point}});
    } else if (known->second.back() != point) {
      known->second.push_back(point);
    }
  }
}

void PointWarnings::report(std::size_t points, Context& context) const {
  for (const auto& [warning, names] : points_by_warning_) {
    context.warn(names.size() == points ? warning
                                        : fmt::format("at {}: {}", quoted_list(names), warning));
  }
}

}  // namespace gumshoe::jobs
