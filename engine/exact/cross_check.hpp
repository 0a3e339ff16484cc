#pragma once

#include <string>

#include "engine/exact/exact_distribution.hpp"
#include "engine/summary/empirical.hpp"

namespace gumshoe::engine {

/// The first Monte Carlo figure that lies further from the exact one than chance allows, as
/// "median"; or nothing. Sound trials fail about once in 10⁸ outputs. `rounding` is the most that
/// arithmetic may have moved a trial.
std::string disagreement(const ExactDistribution& exact, const EmpiricalDistribution& trials,
                         const MonteCarloResult& mc, double coverage, double rounding);

}  // namespace gumshoe::engine
