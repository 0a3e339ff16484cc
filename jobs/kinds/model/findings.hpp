#pragma once

#include "jobs/result/finding.hpp"

namespace gumshoe::jobs {

/// As Kind::complete: the joint verdict, and each output's line for the certificate.
void complete_model(Json& result, const Findings& of_inputs);

/// As Kind::findings.
Findings model_findings(const Json& result, Findings of_inputs);

}  // namespace gumshoe::jobs
