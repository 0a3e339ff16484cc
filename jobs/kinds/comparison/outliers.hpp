#pragma once

#include <string>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/comparison/point_findings.hpp"
#include "jobs/kinds/context.hpp"

namespace gumshoe::jobs {

/// Finds the one or two results that make nearly all of τ, or of an uncertainty that follows the
/// scatter. That takes the comparison itself, since it is evaluated again without them.
class MaskedOutliers {
 public:
  /// Once for each point.
  void add(const Comparison& comparison, const ComparisonResult& result, const Context& context);
  /// `side` is "", or "the CIPM comparison".
  void report(const std::string& side, Context& context) const;

 private:
  PointFindings found_;
};

}  // namespace gumshoe::jobs
