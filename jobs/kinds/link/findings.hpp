#pragma once

#include "jobs/result/finding.hpp"

namespace gumshoe::jobs {

/// As Kind::findings.
Findings link_findings(const Json& result, Findings of_inputs);

}  // namespace gumshoe::jobs
