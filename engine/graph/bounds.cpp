#include "engine/graph/bounds.hpp"

#include <algorithm>
#include <array>

#include "engine/distributions/shape.hpp"

namespace gumshoe::engine {
namespace {

Bounds support(const Distribution& distribution) {
  if (distribution.u() == 0) return {distribution.value(), distribution.value()};
  return definition_of(distribution).support(distribution);
}

Bounds of_formula(const Node& node, const std::vector<Bounds>& known) {
  const std::vector<NodeId>& x = node.arguments;
  if (is_function(node.op)) {
    const NodeId second = x[std::min<std::size_t>(1, x.size() - 1)];
    return function_of(node.op).range(
        {known[x[0]], known[second], known[x.back()], x[0] == second});
  }
  if (node.op == Op::median) {
    Bounds all = known[x[0]];
    for (const NodeId argument : x) all = hull(all, known[argument]);
    return all;
  }
  if (node.op != Op::linear) return kAnything;
  Bounds sum = {node.constant, node.constant};
  for (std::size_t i = 0; i < x.size(); ++i) {
    const auto [low, high] = known[x[i]];
    const double weight = node.weights[i];
    sum.low += weight * (weight > 0 ? low : high);
    sum.high += weight * (weight > 0 ? high : low);
  }
  return sum;
}

Bounds of_condition(const Node& node, const Bounds& a, const Bounds& b) {
  const bool apart = a.high < b.low || b.high < a.low;
  if (node.op == Op::equal && !apart && (a.low < a.high || b.low < b.high)) return {0, 1};
  Bounds truth = {1, 0};
  for (const double x : {a.low, a.high}) {
    for (const double y : {b.low, b.high}) {
      const double holds = function_of(node.op).value(std::array{x, y}.data());
      truth = hull(truth, {holds, holds});
    }
  }
  return truth;
}

}  // namespace

std::vector<Bounds> node_bounds(const Graph& graph) {
  std::vector<Bounds> bounds;
  bounds.reserve(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    const Bounds found = node.op == Op::input     ? support(graph.inputs[node.index].drawn)
                         : node.arguments.empty() ? Bounds{node.constant, node.constant}
                                                  : of_formula(node, bounds);
    bounds.push_back(found.low <= found.high ? found : kAnything);
  }
  return bounds;
}

// Apart from node_bounds(), on which the layout of checkpoints rests.
std::vector<bool> decided_events(const Graph& graph) {
  if (graph.events.empty()) return {};
  std::vector<Bounds> bounds = node_bounds(graph);
  for (std::size_t id = 0; id < bounds.size(); ++id) {
    const Node& node = graph.nodes[id];
    if (!is_condition(node.op)) continue;
    bounds[id] = of_condition(node, bounds[node.arguments[0]], bounds[node.arguments[1]]);
  }
  std::vector<bool> decided(graph.events.size());
  for (std::size_t i = 0; i < decided.size(); ++i) {
    decided[i] = bounds[graph.events[i].node].low == bounds[graph.events[i].node].high;
  }
  return decided;
}

}  // namespace gumshoe::engine
