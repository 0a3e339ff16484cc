#pragma once

#include "app/check/claims.hpp"

namespace gumshoe::app {

/// Recomputes a scenario's claims. Its figures are one entry of a check's "scenarios".
/// `unsampled` is the scenario's preview. Throws InputError for a figure that does not exist.
Evaluation audit(const Scenario& scenario, const Claims& claims, const Evaluation& unsampled);

}  // namespace gumshoe::app
