#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/functions/function.hpp"
#include "gumshoe/model.hpp"

namespace gumshoe::engine {

using NodeId = std::uint32_t;
constexpr std::size_t kMostNodes = 1'000'000;
constexpr int kNone = -1;

/// Arguments always precede the node, so ids are in evaluation order.
struct Node {
  Op op = Op::constant;
  std::vector<NodeId> arguments;
  std::vector<double> weights;  ///< of a linear node
  double constant = 0;          ///< the value, or a linear node's offset
  std::uint32_t index = 0;      ///< of the input, the step, or the step's result
  int formula = kNone;          ///< the named formula that the node is part of
};

/// The root of an equation is the result of a step. Its second argument is a formula with the same
/// derivatives at the estimates, which is never sampled.
inline bool is_root(const Node& node) {
  return node.op == Op::step_result && node.arguments.size() == 2;
}

struct Correlation {
  std::uint32_t input;
  double r;
};

struct Input {
  std::string name;
  NodeId node;
  Distribution stated;    ///< what the GUM sees
  Distribution drawn;     ///< differs from it only for JCGM 102's simultaneous readings
  int dof_group = kNone;  ///< into Graph::group_dof
  std::vector<Correlation> correlations;
};

struct NamedNode {
  std::string name;
  NodeId node;
};

struct Graph {
  std::vector<Node> nodes;
  std::vector<Input> inputs;
  std::vector<double> group_dof;  ///< of each set of inputs whose uncertainties share one estimate
  std::vector<std::shared_ptr<const Step>> steps;
  std::vector<std::string> formulas;
  std::vector<NamedNode> outputs;
  std::vector<NamedNode> events;
  std::unordered_set<std::string> input_names;
  std::unordered_map<std::uint64_t, double> stated_pairs;

  NodeId add(Node node);
  /// "formula 'y'", for messages.
  [[nodiscard]] std::string place(NodeId node) const;
};

/// Finds what given nodes depend on, in time linear in the answer.
class Ancestry {
 public:
  explicit Ancestry(const Graph& graph) : graph_(&graph), visit_(graph.nodes.size()) {}
  /// The roots and their ancestors, in evaluation order.
  std::vector<NodeId> of(std::span<const NodeId> roots) { return walk(roots, false); }
  /// The same, less what serves only for derivatives.
  std::vector<NodeId> sampled(std::span<const NodeId> roots) { return walk(roots, true); }

 private:
  std::vector<NodeId> walk(std::span<const NodeId> roots, bool sampled_only);

  const Graph* graph_;
  std::vector<std::uint32_t> visit_;
  std::uint32_t stamp_ = 0;
};

/// The engine's way into the public handles.
struct Access {
  static const std::shared_ptr<Graph>& graph(const Model& model) { return model.graph_; }
  static const std::shared_ptr<Graph>& graph(const Quantity& quantity) { return quantity.graph_; }
  static double exact(const Quantity& quantity) { return quantity.exact_; }
  static Quantity quantity(std::shared_ptr<Graph> graph, NodeId node);
  /// Adds a constant node for an exact number.
  static NodeId node(Graph& graph, const Quantity& quantity);
  static Model copy(const Model& model);
};

/// A function of the given arguments, as a formula means it.
Quantity call(Op op, std::vector<Quantity> arguments);

}  // namespace gumshoe::engine
