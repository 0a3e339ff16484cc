#pragma once

#include "jobs/kinds/model/conclusions/appraisal.hpp"

namespace gumshoe::jobs {

/// What stands against reporting the GUM result of one output, if anything.
void add_output_findings(Findings& findings, const Appraisal& output, const Findings& of_inputs,
                         const Json& result);

/// {"verdict", ...} by JCGM 102, clause 8, or null for a result without correlations.
Json joint_validation_json(const Json& result);
void add_joint_finding(Findings& findings, const Json& result);

/// {"basis", "value", "u", "U", "k", "coverage", "interval", "text"}, or null.
Json certificate_json(const Appraisal& output, const Json& result);
void add_certificate_finding(Findings& findings, const Appraisal& output, const Json& result);

}  // namespace gumshoe::jobs
