#include "engine/evaluation/branch_cuts.hpp"

#include <algorithm>
#include <numbers>

#include "engine/evaluation/work.hpp"
#include "engine/graph/bounds.hpp"
#include "engine/graph/plain.hpp"
#include "engine/run/simulator.hpp"

namespace gumshoe::engine {
namespace {

constexpr double kLeastProbeTrials = 1 << 17;
constexpr double kMostProbeTrials = 1 << 22;
constexpr double kMostProbeWork = 2e9;
constexpr std::size_t kMostProbed = 200;

// What a node would be if no angle on the way to it jumped near its estimate.
struct Twin {
  NodeId node;
  NodeId angle;
};
using Twins = std::vector<std::optional<Twin>>;

Twins add_twins(const std::shared_ptr<Graph>& graph, const std::vector<double>& estimates) {
  using std::numbers::pi;
  Twins twins(estimates.size());
  const std::vector<Bounds> bounds = node_bounds(*graph);
  const auto twin = [&](NodeId id) {
    return Access::quantity(graph, twins[id] ? twins[id]->node : id);
  };
  for (NodeId id = 0; id < twins.size(); ++id) {
    Node node = graph->nodes[id];
    const double sign = estimates[id] < 0 ? -1 : 1;
    if (node.op == Op::atan2 && estimates[node.arguments[1]] < 0) {
      const Quantity angle = sign * pi + atan2(-twin(node.arguments[0]), -twin(node.arguments[1]));
      twins[id] = {Access::node(*graph, angle), id};
    } else if (node.op == Op::atan && graph->nodes[node.arguments[0]].op == Op::divide &&
               std::abs(estimates[id]) > pi / 4 &&
               bounds[graph->nodes[node.arguments[0]].arguments[1]].contains(0)) {
      const std::vector<NodeId> parts = graph->nodes[node.arguments[0]].arguments;
      const Quantity angle = sign * pi / 2 - atan(twin(parts[1]) / twin(parts[0]));
      twins[id] = {Access::node(*graph, angle), id};
    } else {
      std::optional<NodeId> angle;
      for (NodeId& argument : node.arguments) {
        if (!twins[argument]) continue;
        angle = twins[argument]->angle;
        argument = twins[argument]->node;
      }
      if (angle) twins[id] = {graph->add(std::move(node)), *angle};
    }
  }
  return twins;
}

}  // namespace

std::vector<BranchCut> find_branch_cuts(const Model& model, RunOptions options,
                                        std::uint64_t trials) {
  const Graph& original = *Access::graph(model);
  const auto is_angle = [](const Node& node) {
    return node.op == Op::atan2 || node.op == Op::atan;
  };
  if (std::ranges::none_of(original.nodes, is_angle) || !original.steps.empty() ||
      original.nodes.size() > kMostNodes / 8)
    return {};
  Model probe = Access::copy(model);
  const std::shared_ptr<Graph>& graph = Access::graph(probe);
  std::vector<double> values;
  values.reserve(original.inputs.size());
  for (const Input& input : original.inputs) values.push_back(input.stated.value());
  const std::vector<double> estimates = evaluate_plainly(original, values);
  const Twins twins = add_twins(graph, estimates);

  graph->outputs.clear();
  graph->events.clear();
  std::vector<BranchCut> cuts;
  for (const auto* list : {&original.outputs, &original.events}) {
    for (const auto& [name, node] : *list) {
      if (!twins[node] || cuts.size() == kMostProbed) continue;
      const NodeId angle = twins[node]->angle;
      cuts.push_back({name, original.place(angle), original.nodes[angle].op == Op::atan,
                      estimates[angle] < 0});
      graph->outputs.insert(graph->outputs.end(), {{name, node}, {name, twins[node]->node}});
    }
  }
  if (cuts.empty()) return {};
  const double affordable = kMostProbeWork / operations_per_trial(*graph, {}, 0);
  options.trials = static_cast<std::uint64_t>(std::clamp(
      std::min(static_cast<double>(trials), affordable), kLeastProbeTrials, kMostProbeTrials));
  const ModelResult both = LocalSimulator(options).run(probe, {.gum = false});

  // Only a change that shows beside the output's own spread counts: a sine of the angle has none.
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    cuts[i].as_written = both.outputs[2 * i].mc;
    const auto [low, high] = (cuts[i].unwrapped = both.outputs[2 * i + 1].mc).interval;
    const Quantity change = Access::quantity(graph, graph->outputs[2 * i].node) -
                            Access::quantity(graph, graph->outputs[2 * i + 1].node);
    const double top = high.value.value_or(0);
    probe.event(std::to_string(i),
                abs(change) > 1e-3 * (top - low.value.value_or(0)) + 1e-12 * std::abs(top));
  }
  graph->outputs.clear();
  const ModelResult changed = LocalSimulator(options).run(probe, {.gum = false});
  for (std::size_t i = 0; i < cuts.size(); ++i)
    cuts[i].probability = changed.events[i].probability.value.value_or(0);
  std::erase_if(cuts, [](const BranchCut& cut) { return cut.probability == 0; });
  return cuts;
}

}  // namespace gumshoe::engine
