#pragma once

#include <string>
#include <utility>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/context.hpp"

// What comparisons and links share around the evaluation of each point.
namespace gumshoe::jobs {

/// Evaluates one point, with the exclusions that the context settles on.
ComparisonResult evaluate_comparison(Comparison& comparison, Context& context);

/// Tells the context what the exclusion rule dropped. Returns true if an audit wants the
/// exclusions of the printed data instead: `comparison` then has them, and must be evaluated again.
/// `side` is "", or names one of two comparisons.
bool freeze_exclusions(Comparison& comparison, const ComparisonResult& result,
                       const std::string& side, Context& context);

/// Gathers the warnings of all points, so that one which many share is given once.
class PointWarnings {
 public:
  void add(const std::string& point, const std::vector<std::string>& warnings);
  void report(std::size_t points, Context& context) const;

 private:
  std::vector<std::pair<std::string, std::vector<std::string>>> points_by_warning_;
};

}  // namespace gumshoe::jobs
