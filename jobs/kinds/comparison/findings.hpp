#pragma once

#include <string>

#include "jobs/result/finding.hpp"

// docs/findings-comparisons.md has every code with its rule.
namespace gumshoe::jobs {

/// As Kind::findings.
Findings comparison_findings(const Json& result, Findings of_inputs);

/// Of the points of one comparison, once they are judged. `result` gives the unit and the coverage.
/// `side` is "", or names one of several comparisons: "the CIPM comparison".
Findings findings_of_points(const JsonList& points, const Json& result, const std::string& side);

}  // namespace gumshoe::jobs
