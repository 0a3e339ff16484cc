#pragma once

#include <vector>

#include "engine/graph/graph.hpp"

namespace gumshoe::engine {

/// By interval arithmetic, for every node.
std::vector<Bounds> node_bounds(const Graph& graph);

/// For each event: whether the bounds alone show that it always holds, or never.
std::vector<bool> decided_events(const Graph& graph);

}  // namespace gumshoe::engine
