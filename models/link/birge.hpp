#pragma once

#include <string>

#include "models/link/estimates.hpp"

// The chance of a larger Birge ratio among the ℓₖ, under three models.
namespace gumshoe::models {

/// The condition R_B > threshold on the link's own graph, with every ℓₖ moved to one value and the
/// weights frozen.
Quantity birge_exceeds(const LinkEstimates& estimates, const Basis& basis, double threshold);

/// With Gaussian errors, and the variances known or drawn again. Fills in those two figures of the
/// result's birge_probability, and p_mc.
void simulate_birge_ratio(const LinkEstimates& estimates, engine::Simulator& simulator,
                          const std::string& name, LinkResult& result);

}  // namespace gumshoe::models
