#pragma once

#include <string>

#include "engine/run/simulator.hpp"
#include "gumshoe/comparison.hpp"
#include "gumshoe/link.hpp"

// For a caller that brings its own simulator. `prefix` must be unique within the scenario: the
// simulations are named "PREFIX propagation", "PREFIX procedure" and so on.
namespace gumshoe::models {

ComparisonResult evaluate(const Comparison& comparison, engine::Simulator& simulator,
                          const std::string& prefix);

LinkResult evaluate(const Link& link, engine::Simulator& simulator, const std::string& prefix);

}  // namespace gumshoe::models
