#pragma once

#include <vector>

#include "engine/graph/graph.hpp"

namespace gumshoe::engine {

/// Limits that no trial of a node can pass. They may be wider than the true ones.
struct Bounds {
  double low;
  double high;

  [[nodiscard]] bool contains(double x) const { return low <= x && x <= high; }
  [[nodiscard]] bool finite() const;
};

/// By interval arithmetic, for every node.
std::vector<Bounds> node_bounds(const Graph& graph);

/// Whether tan has a pole in the range.
bool spans_tangent_pole(const Bounds& range);

}  // namespace gumshoe::engine
