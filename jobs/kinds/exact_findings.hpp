#pragma once

#include "gumshoe/finding.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::jobs {

/// Adds a finding if the trials of one simulation contradict the exact distribution of an output.
void add_exact_findings(const ModelResult& result, Findings& findings);

}  // namespace gumshoe::jobs
