#pragma once

#include <span>
#include <vector>

#include "engine/graph/graph.hpp"

namespace gumshoe::engine {

/// Inputs that are drawn together: one alone, or those that correlations or a multivariate t join.
using Factor = std::vector<std::uint32_t>;

/// The independent factors that the nodes depend on, in the order of their first inputs. Inputs
/// that are exact, or that the nodes do not use, are in none.
std::vector<Factor> factors_of(const Graph& graph, std::span<const NodeId> nodes);

/// A copy of a graph in which every input has a twin: of the same joint distribution, and with
/// random numbers of its own.
class RedrawnGraph {
 public:
  RedrawnGraph(const Graph& graph, std::vector<NodeId> outputs);

  /// Adds the outputs once more, with these inputs replaced by their twins. An output that uses
  /// none of them comes back as it is.
  std::vector<NodeId> redraw(std::span<const std::uint32_t> inputs);

  [[nodiscard]] const Graph& graph() const { return graph_; }

 private:
  Graph graph_;
  std::size_t inputs_;  ///< without the twins, which follow them
  std::vector<NodeId> outputs_;
  std::vector<NodeId> ancestors_;
};

}  // namespace gumshoe::engine
