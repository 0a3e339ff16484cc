#include "engine/evaluation/work.hpp"

#include <algorithm>

#include "engine/distributions/shape.hpp"

namespace gumshoe::engine {
namespace {

constexpr double kPerOutput = 20;
constexpr double kPerPair = 3;
constexpr double kPerCopulaDraw = 60;
constexpr double kPerStepArgument = 100;

double operations_of(const Graph& graph, const Node& node) {
  if (is_function(node.op)) return function_of(node.op).operations;
  const auto arguments = static_cast<double>(node.arguments.size());
  if (node.op == Op::linear) return arguments;
  if (node.op == Op::median) return arguments * std::pow(std::log2(arguments), 2) / 2;
  if (node.op == Op::step) {
    const double stated = graph.steps[node.index]->operations();
    return stated > 0 ? stated : kPerStepArgument * arguments;
  }
  if (node.op != Op::input) return 0;
  const Input& input = graph.inputs[node.index];
  if (input.drawn.u() == 0) return 0;
  const bool mapped =
      !input.correlations.empty() && input.drawn.shape() != Distribution::Shape::normal;
  return mapped ? kPerCopulaDraw : definition_of(input.drawn).operations;
}

// Each group of correlated inputs is multiplied by a triangular matrix.
double operations_of_correlations(const Graph& graph) {
  double operations = 0;
  std::vector<bool> seen(graph.inputs.size());
  for (std::uint32_t first = 0; first < seen.size(); ++first) {
    if (seen[first] || graph.inputs[first].correlations.empty()) continue;
    seen[first] = true;
    std::vector<std::uint32_t> group = {first};
    for (std::size_t next = 0; next < group.size(); ++next) {
      for (const Correlation& link : graph.inputs[group[next]].correlations) {
        if (!seen[link.input]) group.push_back(link.input);
        seen[link.input] = true;
      }
    }
    operations += std::pow(group.size(), 2) / 4;
  }
  return operations;
}

}  // namespace

double operations_per_trial(const Graph& graph, std::span<const std::uint64_t> settled,
                            std::size_t pairs) {
  std::vector<NodeId> wanted;
  for (std::size_t i = 0; i < graph.outputs.size(); ++i) {
    if (!std::binary_search(settled.begin(), settled.end(), i))
      wanted.push_back(graph.outputs[i].node);
  }
  double operations = kPerOutput * static_cast<double>(wanted.size()) +
                      kPerPair * static_cast<double>(pairs + graph.events.size());
  for (const NamedNode& event : graph.events) wanted.push_back(event.node);
  for (const NodeId id : Ancestry(graph).sampled(wanted))
    operations += operations_of(graph, graph.nodes[id]);
  return operations + operations_of_correlations(graph);
}

}  // namespace gumshoe::engine
