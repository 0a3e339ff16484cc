#include "engine/graph/graph.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {

NodeId Graph::add(Node node) {
  if (nodes.size() >= kMostNodes) {
    throw InputError(fmt::format("the model has more than {} nodes, the limit", kMostNodes));
  }
  nodes.push_back(std::move(node));
  return static_cast<NodeId>(nodes.size() - 1);
}

std::string Graph::place(NodeId node) const {
  const Node& at = nodes[node];
  if (at.op == Op::input) return fmt::format("input '{}'", inputs[at.index].name);
  return at.formula == kNone ? "a formula" : fmt::format("formula '{}'", formulas[at.formula]);
}

std::vector<NodeId> Ancestry::walk(std::span<const NodeId> roots, bool sampled_only) {
  ++stamp_;
  std::vector<NodeId> found;
  const auto reach = [&](NodeId id) {
    if (visit_[id] != stamp_) found.push_back(id);
    visit_[id] = stamp_;
  };
  for (const NodeId root : roots) reach(root);
  std::size_t next = 0;
  while (next < found.size()) {
    const Node& node = graph_->nodes[found[next++]];
    const std::size_t count = sampled_only && is_root(node) ? 1 : node.arguments.size();
    for (std::size_t i = 0; i < count; ++i) reach(node.arguments[i]);
  }
  std::sort(found.begin(), found.end());
  return found;
}

Quantity Access::quantity(std::shared_ptr<Graph> graph, NodeId node) {
  Quantity result;
  result.graph_ = std::move(graph);
  result.node_ = node;
  return result;
}

NodeId Access::node(Graph& graph, const Quantity& quantity) {
  if (!quantity.graph_) return graph.add({.constant = quantity.exact_});
  if (quantity.graph_.get() != &graph) {
    throw InputError("quantities of two different models cannot be combined");
  }
  return quantity.node_;
}

Model Access::copy(const Model& model) {
  Model result;
  *result.graph_ = *model.graph_;
  return result;
}

}  // namespace gumshoe::engine
