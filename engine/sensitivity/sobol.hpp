#pragma once

#include "engine/graph/graph.hpp"
#include "engine/run/simulator.hpp"

namespace gumshoe::engine {

/// Gives the outputs of a finished run their Monte Carlo budgets, where the options or the request
/// ask for them. It takes trials of its own, and changes no other figure.
void add_sobol_indices(const Graph& graph, const Request& request, const RunOptions& options,
                       ModelResult& result);

}  // namespace gumshoe::engine
