#pragma once

#include <vector>

#include "models/quantities/outputs.hpp"

namespace gumshoe::models {

/// The difference of every two DoEs, with every covariance carried. The basis must be complete, and
/// the model without outputs. Where a median does not cancel, a short simulation gives u.
std::vector<BilateralEquivalence> equivalence_pairs(const std::vector<LinearForm>& does,
                                                    Workspace& workspace,
                                                    const engine::Simulator& simulator);

}  // namespace gumshoe::models
