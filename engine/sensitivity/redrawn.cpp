#include "engine/sensitivity/redrawn.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "engine/graph/joint.hpp"

namespace gumshoe::engine {

std::vector<Factor> factors_of(const Graph& graph, std::span<const NodeId> nodes) {
  std::vector<bool> open(graph.inputs.size());
  std::map<int, Factor> multivariate;
  for (const NodeId id : Ancestry(graph).of(nodes)) {
    const Node& node = graph.nodes[id];
    if (node.op != Op::input || graph.inputs[node.index].drawn.u() == 0) continue;
    open[node.index] = true;
    if (in_multivariate_t(graph.inputs[node.index]))
      multivariate[graph.inputs[node.index].dof_group].push_back(node.index);
  }
  std::vector<Factor> factors;
  for (std::uint32_t first = 0; first < open.size(); ++first) {
    if (!open[first]) continue;
    Factor& factor = factors.emplace_back();
    const auto join = [&](std::uint32_t input) {
      if (open[input]) factor.push_back(input);
      open[input] = false;
    };
    join(first);
    std::size_t next = 0;
    while (next < factor.size()) {
      const Input& input = graph.inputs[factor[next++]];
      for (const auto& [other, r] : input.correlations) {
        if (r != 0) join(other);
      }
      if (in_multivariate_t(input)) std::ranges::for_each(multivariate[input.dof_group], join);
    }
    std::ranges::sort(factor);
  }
  return factors;
}

RedrawnGraph::RedrawnGraph(const Graph& graph, std::vector<NodeId> outputs)
    : graph_(graph),
      inputs_(graph.inputs.size()),
      outputs_(std::move(outputs)),
      ancestors_(Ancestry(graph).of(outputs_)) {
  for (Input twin : graph.inputs) {
    twin.name += "\nagain";
    twin.node =
        graph_.add({.op = Op::input, .index = static_cast<std::uint32_t>(graph_.inputs.size())});
    if (twin.dof_group != kNone) twin.dof_group += static_cast<int>(graph.group_dof.size());
    for (Correlation& link : twin.correlations) link.input += static_cast<std::uint32_t>(inputs_);
    graph_.inputs.push_back(std::move(twin));
  }
  graph_.group_dof.insert(graph_.group_dof.end(), graph.group_dof.begin(), graph.group_dof.end());
}

std::vector<NodeId> RedrawnGraph::redraw(std::span<const std::uint32_t> inputs) {
  std::vector<NodeId> copy_of(graph_.inputs[inputs_].node);
  std::iota(copy_of.begin(), copy_of.end(), 0);
  for (const std::uint32_t input : inputs)
    copy_of[graph_.inputs[input].node] = graph_.inputs[inputs_ + input].node;
  const auto changed = [&](NodeId id) { return copy_of[id] != id; };
  for (const NodeId id : ancestors_) {
    if (std::ranges::none_of(graph_.nodes[id].arguments, changed)) continue;
    Node node = graph_.nodes[id];
    for (NodeId& argument : node.arguments) argument = copy_of[argument];
    copy_of[id] = graph_.add(std::move(node));
  }
  std::vector<NodeId> redrawn = outputs_;
  for (NodeId& output : redrawn) output = copy_of[output];
  return redrawn;
}

}  // namespace gumshoe::engine
