#pragma once

#include <span>
#include <vector>

#include "engine/graph/graph.hpp"

// Evaluation one number at a time.
// An undefined argument (NaN) always gives an undefined result, except in a branch not taken.
namespace gumshoe::engine {

/// For any node that is neither an input nor part of a step.
double apply(const Node& node, std::span<const double> arguments);

/// The value of every node for the given values of the inputs.
std::vector<double> evaluate_plainly(const Graph& graph, std::span<const double> inputs);

/// Adds the values at the estimates of the nodes that `values` does not yet have.
void extend_estimates(const Graph& graph, std::vector<double>& values);

}  // namespace gumshoe::engine
