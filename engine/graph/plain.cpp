#include "engine/graph/plain.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gumshoe::engine {
namespace {

double median_of(std::span<const double> arguments) {
  std::vector<double> sorted(arguments.begin(), arguments.end());
  std::sort(sorted.begin(), sorted.end());
  const std::size_t middle = sorted.size() / 2;
  return sorted.size() % 2 == 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) * 0.5;
}

double weighted(const Node& node, std::span<const double> arguments) {
  double sum = node.constant;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    sum = std::fma(node.weights[i], arguments[i], sum);
  }
  return sum;
}

std::vector<double> run_step(const Step& step, std::span<const double> arguments) {
  using Trials = std::array<double, 8>;
  std::vector<Trials> in(arguments.size());
  std::vector<Trials> out(step.result_count());
  std::vector<const double*> in_pointers(in.size());
  std::vector<double*> out_pointers(out.size());
  for (std::size_t i = 0; i < in.size(); ++i) {
    in[i].fill(arguments[i]);
    in_pointers[i] = in[i].data();
  }
  for (std::size_t i = 0; i < out.size(); ++i) out_pointers[i] = out[i].data();
  step.evaluate(in_pointers, out_pointers, Trials().size());
  std::vector<double> results(out.size());
  for (std::size_t i = 0; i < out.size(); ++i) results[i] = out[i][0];
  return results;
}

// A step and its results are added to a graph together.
template <class InputValue>
void extend_values(const Graph& graph, const InputValue& input_value, std::vector<double>& values) {
  std::vector<std::vector<double>> step_results(graph.steps.size());
  std::vector<double> arguments;
  std::size_t id = values.size();
  for (values.resize(graph.nodes.size()); id < values.size(); ++id) {
    const Node& node = graph.nodes[id];
    arguments.clear();
    for (const NodeId argument : node.arguments) arguments.push_back(values[argument]);
    if (node.op == Op::input) {
      values[id] = input_value(node.index);
    } else if (node.op == Op::step) {
      step_results[node.index] = run_step(*graph.steps[node.index], arguments);
    } else if (node.op == Op::step_result) {
      values[id] = step_results[graph.nodes[node.arguments[0]].index][node.index];
    } else {
      values[id] = engine::apply(node, arguments);
    }
  }
}

}  // namespace

double apply(const Node& node, std::span<const double> arguments) {
  if (arguments.empty()) return node.constant;
  const auto needed = node.op == Op::select ? arguments.first(1) : arguments;
  if (std::any_of(needed.begin(), needed.end(), [](double x) { return std::isnan(x); })) return NAN;
  if (is_function(node.op)) return function_of(node.op).value(arguments.data());
  return node.op == Op::linear ? weighted(node, arguments) : median_of(arguments);
}

std::vector<double> evaluate_plainly(const Graph& graph, std::span<const double> inputs) {
  std::vector<double> values;
  extend_values(
      graph, [&](std::uint32_t input) { return inputs[input]; }, values);
  return values;
}

void extend_estimates(const Graph& graph, std::vector<double>& values) {
  extend_values(
      graph, [&](std::uint32_t input) { return graph.inputs[input].stated.value(); }, values);
}

}  // namespace gumshoe::engine
