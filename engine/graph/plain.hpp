#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/graph/graph.hpp"

// Evaluation one number at a time: the definition of what each operation means.
// An undefined argument (NaN) always gives an undefined result, except in a branch not taken.
namespace gumshoe::engine {

/// For any node that is neither an input nor part of a step.
double apply(const Node& node, std::span<const double> arguments);

/// The value of every node for the given values of the inputs.
std::vector<double> evaluate_plainly(const Graph& graph, std::span<const double> inputs);

/// "sqrt", "a division": for messages.
std::string_view operation_name(Op op);

}  // namespace gumshoe::engine
