#pragma once

#include "jobs/kinds/check/claims.hpp"

namespace gumshoe::jobs {

/// Recomputes a scenario's claims. Its figures are one entry of a check's "scenarios".
/// `unsampled` is the scenario's preview. Throws InputError for a figure that does not exist.
Evaluation audit(const Scenario& scenario, const Claims& claims, const Evaluation& unsampled);

/// Counts the claims of a check's "scenarios".
Json check_summary(const Json& scenarios);

}  // namespace gumshoe::jobs
