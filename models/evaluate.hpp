#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/run/simulator.hpp"
#include "gumshoe/comparison.hpp"
#include "gumshoe/link.hpp"

// For a caller that brings its own simulator. `prefix` must be unique within the scenario: the
// simulations are named "PREFIX propagation", "PREFIX procedure" and so on.
namespace gumshoe::models {

ComparisonResult evaluate(const Comparison& comparison, engine::Simulator& simulator,
                          const std::string& prefix);

/// A link with every figure but those of its own procedure simulation. A checkpoint knows its
/// simulations by their order, and release 1 had no such one: so those of a scenario come last.
struct PendingLink {
  LinkResult result;
  std::function<void(engine::Simulator&, LinkResult&)> simulate_procedure;  ///< may be empty
};

/// Several regional comparisons at one point, each linked on its own to the first link's CIPM
/// comparison. The first result has that comparison, and the pairs of the table of them all.
std::vector<PendingLink> evaluate(std::span<const Link> links, engine::Simulator& simulator,
                                  const std::string& prefix);

void check(std::span<const Link> links);

}  // namespace gumshoe::models
