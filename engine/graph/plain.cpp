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

}  // namespace

double apply(const Node& node, std::span<const double> arguments) {
  if (arguments.empty()) return node.constant;
  const double a = arguments[0];
  const double b = arguments.size() > 1 ? arguments[1] : 0;
  if (node.op == Op::select && !std::isnan(a)) return a != 0 ? b : arguments[2];
  if (std::any_of(arguments.begin(), arguments.end(), [](double x) { return std::isnan(x); })) {
    return NAN;
  }
  switch (node.op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::power: return std::pow(a, b);
    case Op::atan2: return std::atan2(a, b);
    case Op::hypot: return std::hypot(a, b);
    case Op::minimum: return std::min(a, b);
    case Op::maximum: return std::max(a, b);
    case Op::less: return a < b ? 1 : 0;
    case Op::less_equal: return a <= b ? 1 : 0;
    case Op::equal: return a == b ? 1 : 0;
    case Op::both: return a != 0 && b != 0 ? 1 : 0;
    case Op::either: return a != 0 || b != 0 ? 1 : 0;
    case Op::negate: return -a;
    case Op::abs: return std::abs(a);
    case Op::sqrt: return std::sqrt(a);
    case Op::exp: return std::exp(a);
    case Op::log: return std::log(a);
    case Op::log10: return std::log10(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tan: return std::tan(a);
    case Op::asin: return std::asin(a);
    case Op::acos: return std::acos(a);
    case Op::atan: return std::atan(a);
    case Op::sinh: return std::sinh(a);
    case Op::cosh: return std::cosh(a);
    case Op::tanh: return std::tanh(a);
    case Op::linear: return weighted(node, arguments);
    case Op::median: return median_of(arguments);
    default: return NAN;
  }
}

std::vector<double> evaluate_plainly(const Graph& graph, std::span<const double> inputs) {
  std::vector<double> values(graph.nodes.size());
  std::vector<std::vector<double>> step_results(graph.steps.size());
  std::vector<double> arguments;
  for (std::size_t id = 0; id < values.size(); ++id) {
    const Node& node = graph.nodes[id];
    arguments.clear();
    for (const NodeId argument : node.arguments) arguments.push_back(values[argument]);
    if (node.op == Op::input) {
      values[id] = inputs[node.index];
    } else if (node.op == Op::step) {
      step_results[node.index] = run_step(*graph.steps[node.index], arguments);
    } else if (node.op == Op::step_result) {
      values[id] = step_results[graph.nodes[node.arguments[0]].index][node.index];
    } else {
      values[id] = engine::apply(node, arguments);
    }
  }
  return values;
}

std::string_view operation_name(Op op) {
  // clang-format off
  static constexpr std::array<std::string_view, 36> kNames = {
      "a constant", "its draw",
      "a sum", "a difference", "a product", "a division", "a power", "atan2", "hypot", "min", "max",
      "a comparison", "a comparison", "a comparison", "and", "or",
      "a negation", "abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos",
      "atan", "sinh", "cosh", "tanh",
      "if", "a sum", "median", "a data-dependent step", "a data-dependent step"};
  // clang-format on
  return kNames.at(static_cast<std::size_t>(op));
}

}  // namespace gumshoe::engine
