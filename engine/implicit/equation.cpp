#include "engine/implicit/equation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/graph/plain.hpp"
#include "engine/gum/derivatives.hpp"
#include "engine/implicit/root_step.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

constexpr std::size_t kMostEquationNodes = 20'000;

// The part of an equation that changes with the unknown. The rest is worked out once in a trial.
struct Separated {
  std::vector<NodeId> varying;     // in order, without the unknown
  std::vector<NodeId> parameters;  // what those need of the rest, numbers apart
  Graph graph;                     // its inputs are the parameters, and then the unknown
};

Separated separate(const Graph& graph, NodeId unknown, NodeId residual,
                   const std::vector<double>& estimates) {
  Separated parts;
  std::map<NodeId, NodeId> copies = {{unknown, 0}};
  for (const NodeId id : Ancestry(graph).of({&residual, 1})) {
    const auto varies = [&](NodeId argument) { return copies.contains(argument); };
    if (std::ranges::none_of(graph.nodes[id].arguments, varies)) continue;
    parts.varying.push_back(id);
    copies[id] = 0;
  }
  if (residual != unknown && parts.varying.empty())
    throw InputError("the equation does not hold the name that it is solved for");
  if (parts.varying.size() > kMostEquationNodes)
    throw InputError(fmt::format("the equation has over {} terms, the limit", kMostEquationNodes));
  const auto add_input = [&](NodeId id) {
    const auto index = static_cast<std::uint32_t>(parts.graph.inputs.size());
    if (!std::isfinite(estimates[id]))
      throw InputError("a term of the equation has no value at the inputs' estimates");
    const Distribution estimate = Distribution::normal(estimates[id], 0);
    copies[id] = parts.graph.add({.op = Op::input, .index = index});
    parts.graph.inputs.push_back({"", copies[id], estimate, estimate});
  };
  for (const NodeId id : parts.varying) {
    for (const NodeId argument : graph.nodes[id].arguments) {
      if (copies.contains(argument)) continue;
      if (graph.nodes[argument].op == Op::constant) {
        copies[argument] = parts.graph.add({.constant = estimates[argument]});
      } else {
        parts.parameters.push_back(argument);
        add_input(argument);
      }
    }
  }
  add_input(unknown);
  for (const NodeId id : parts.varying) {
    Node node = graph.nodes[id];
    for (NodeId& argument : node.arguments) argument = copies[argument];
    copies[id] = parts.graph.add(std::move(node));
  }
  return parts;
}

double only_root(const Residual& residual, const Graph& equation, const Interval& bracket) {
  constexpr std::size_t kShown = 5;
  std::vector<double> parameters;
  for (std::size_t i = 0; i + 1 < equation.inputs.size(); ++i)
    parameters.push_back(equation.inputs[i].stated.value());
  std::vector<double> roots = all_roots(residual, parameters, bracket);
  if (roots.size() == 1) return roots[0];
  const std::string where = fmt::format("between {:g} and {:g}", bracket.low, bracket.high);
  if (roots.empty()) {
    const auto at = [&](double x) {
      std::vector<double> inputs = parameters;
      inputs.push_back(x);
      const double h = evaluate_plainly(equation, inputs).back();
      return std::isnan(h) ? "undefined" : fmt::format("{:.4g}", h);
    };
    throw InputError(fmt::format(
        "at the inputs' estimates, the equation has no root {}: its left side less its right is {} "
        "and {} at the ends, and nowhere passes through zero. Mend the equation, or 'between'",
        where, at(bracket.low), at(bracket.high)));
  }
  const bool many = roots.size() > kShown;
  roots.resize(std::min(roots.size(), kShown));
  throw InputError(fmt::format(
      "at the inputs' estimates, the equation has several roots {}: {:.6g}{}. Narrow 'between' to "
      "the one that you mean",
      where, fmt::join(roots, ", "), many ? " and more" : ""));
}

// With the slope fixed at its value at the root, each step y − h(y)/slope from the root agrees
// with the solution in one more derivative. The first step is the equation as it was built.
NodeId add_chord_steps(Graph& graph, const Separated& parts, NodeId unknown, NodeId residual,
                       double slope) {
  std::map<NodeId, NodeId> copies = {{unknown, unknown}, {residual, residual}};
  for (int step = 1;; ++step) {
    const NodeId next = graph.add({.op = Op::linear,
                                   .arguments = {copies[unknown], copies[residual]},
                                   .weights = {1, -1 / slope}});
    if (step == 3) return next;
    copies[unknown] = next;
    for (const NodeId id : parts.varying) {
      Node node = graph.nodes[id];
      for (NodeId& argument : node.arguments) {
        if (copies.contains(argument)) argument = copies[argument];
      }
      copies[id] = graph.add(std::move(node));
    }
  }
}

}  // namespace

Quantity add_unknown(Model& model, const Interval& bracket) {
  const std::shared_ptr<Graph>& graph = Access::graph(model);
  return Access::quantity(graph, graph->add({.constant = bracket.low / 2 + bracket.high / 2}));
}

Solution solve(Model& model, const Quantity& unknown, const Quantity& residual,
               const Interval& bracket) {
  Graph& graph = *Access::graph(model);
  const NodeId y = Access::node(graph, unknown);
  const NodeId h = Access::node(graph, residual);
  std::vector<double> estimates;
  extend_estimates(graph, estimates);
  Separated parts = separate(graph, y, h, estimates);
  Residual function(parts.graph);
  const double root = graph.nodes[y].constant = only_root(function, parts.graph, bracket);

  parts.graph.inputs.back().stated = Distribution::normal(root, 1e-300);
  const Gradient gradient =
      Differentiator(parts.graph).gradient(static_cast<NodeId>(parts.graph.nodes.size() - 1));
  const double slope = gradient.sensitivities.back().coefficient;
  const auto first_copy = static_cast<NodeId>(graph.nodes.size());
  std::optional<NodeId> smooth;
  if (std::isnormal(slope)) smooth = add_chord_steps(graph, parts, y, h, slope);

  std::vector<Quantity> arguments;
  arguments.reserve(parts.parameters.size());
  for (const NodeId id : parts.parameters)
    arguments.push_back(Access::quantity(Access::graph(model), id));
  const RootSearch search{bracket, root, slope, 8 * gradient.rounding};
  const Quantity result = model.apply(root_step(std::move(function), search), arguments)[0];
  Node& node = graph.nodes.back();
  node.arguments.push_back(smooth.value_or(node.arguments[0]));
  return {result, first_copy};
}

}  // namespace gumshoe::engine
