#pragma once

#include <optional>

#include "engine/graph/graph.hpp"
#include "engine/gum/jet.hpp"

namespace gumshoe::engine {

struct Partial {
  Jet slope;          ///< NaN or infinite where there is no derivative
  bool kink = false;  ///< no derivative, but bounded: harmless under a zero factor, as in |x|²
};

/// ∂node/∂(argument number `which`), given the values of all nodes. Empty where the argument has
/// no effect at all, as in a branch not taken.
std::optional<Partial> partial(const Graph& graph, NodeId id, std::size_t which,
                               const std::vector<Jet>& values);

}  // namespace gumshoe::engine
