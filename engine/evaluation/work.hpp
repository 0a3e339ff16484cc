#pragma once

#include <cstdint>
#include <span>

#include "engine/graph/graph.hpp"

namespace gumshoe::engine {

/// What one trial costs, as RunOptions::max_work counts, once the `settled` outputs have left the
/// run. They are in rising order. `pairs` is the number of correlations tallied.
double operations_per_trial(const Graph& graph, std::span<const std::uint64_t> settled,
                            std::size_t pairs);

}  // namespace gumshoe::engine
