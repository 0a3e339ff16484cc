#include "engine/gum/derivatives.hpp"

#include <algorithm>
#include <cfloat>

#include "engine/distributions/shape.hpp"
#include "engine/graph/plain.hpp"

namespace gumshoe::engine {
namespace {

// Node visits for all outputs of a model together: a few tenths of a second.
constexpr std::size_t kSecondOrderWork = 5'000'000;

// What an input's skewness and kurtosis add to the variance of a cubic in it. The GUM's terms are
// for a Gaussian, as which it also takes a Student input. `c` is ∂f/∂x along a step of u.
long double shape_terms(const Distribution& input, const Jet& c) {
  if (input.shape() == Distribution::Shape::student) return 0;
  const ShapeMoments moments = definition_of(input).moments(input);
  const long double u = input.u();
  return moments.skewness * (u * c.value) * (u * c.first) +
         moments.excess_kurtosis *
             ((u * c.first) * (u * c.first) / 4 + (u * c.value) * (u * c.second) / 3);
}

// Whether a node is infinite only because its true value is too large for a double, as exp(900) is.
// A pole is no such case, and nor is a root or logarithm that would bring the value back.
bool overflows(const Node& node, const std::vector<double>& values,
               const std::vector<bool>& known) {
  const Growth growth = is_function(node.op) ? function_of(node.op).growth : Growth::arithmetic;
  if (growth == Growth::root || growth == Growth::logarithmic || node.op == Op::step_result)
    return false;
  const auto& x = node.arguments;
  if (node.op == Op::divide && values[x[1]] == 0) return false;
  if (node.op == Op::power && (values[x[0]] == 0 || (known[x[0]] && values[x[1]] < 1)))
    return false;
  return std::all_of(x.begin(), x.end(),
                     [&](NodeId a) { return known[a] || std::isfinite(values[a]); });
}

}  // namespace

NodeId origin_of_non_finite(const Graph& graph, const std::vector<double>& values, NodeId node) {
  while (true) {
    const Node& at = graph.nodes[node];
    std::span<const NodeId> arguments = at.arguments;
    if (at.op == Op::select && !std::isnan(values[arguments[0]])) {
      arguments = arguments.subspan(values[arguments[0]] != 0 ? 1 : 2, 1);
    }
    if (is_root(at)) arguments = graph.nodes[arguments[0]].arguments;
    const auto cause = std::find_if(arguments.begin(), arguments.end(),
                                    [&](NodeId id) { return !std::isfinite(values[id]); });
    if (cause == arguments.end()) return node;
    node = *cause;
  }
}

Differentiator::Differentiator(const Graph& graph)
    : graph_(graph),
      ancestry_(graph),
      adjoints_(graph.nodes.size()),
      uncancelled_(graph.nodes.size()),
      varies_(graph.nodes.size()),
      linear_(graph.nodes.size()),
      overflowed_(graph.nodes.size()) {
  std::vector<double> inputs;
  inputs.reserve(graph.inputs.size());
  for (const Input& input : graph.inputs) inputs.push_back(input.stated.value());
  estimates_ = evaluate_plainly(graph, inputs);
  values_.assign(estimates_.begin(), estimates_.end());
  for (std::size_t id = 0; id < graph.nodes.size(); ++id) {
    const Node& node = graph.nodes[id];
    std::size_t varying = 0;
    bool linear = true;
    for (const NodeId argument : node.arguments) {
      varying += varies_[argument] ? 1 : 0;
      linear = linear && linear_[argument];
    }
    overflowed_[id] = std::isinf(estimates_[id]) && overflows(node, estimates_, overflowed_);
    varies_[id] = node.op == Op::input ? graph.inputs[node.index].stated.u() > 0 : varying > 0;
    linear_[id] = linear && (varying == 0 || node.op == Op::add || node.op == Op::subtract ||
                             node.op == Op::negate || node.op == Op::linear ||
                             (node.op == Op::multiply && varying == 1) ||
                             (node.op == Op::divide && !varies_[node.arguments[1]]));
  }
}

Partial Differentiator::partial(NodeId id, std::size_t which) const {
  const Node& node = graph_.nodes[id];
  if (node.op == Op::linear) return node.weights[which];
  if (is_root(node)) return which == 1 ? Partial(1.0) : Partial::Kind::no_effect;
  if (!is_function(node.op)) return NAN;
  const std::vector<NodeId>& x = node.arguments;
  const Partial local = function_of(node.op).partial(
      {which, values_[x[0]], values_[x[x.size() > 1 ? 1 : 0]], values_[id]});
  // As in 1/(exp(900) − 1): the term and all its derivatives are too small for a double.
  const bool vanishes =
      overflowed_[x[which]] && std::isfinite(estimates_[id]) && local.slope.value == 0;
  return vanishes ? Partial::Kind::no_effect : local;
}

std::optional<NodeId> Differentiator::sweep_back(const std::vector<NodeId>& nodes) {
  for (const NodeId id : nodes) {
    adjoints_[id] = 0;
    uncancelled_[id] = -1;
  }
  adjoints_[nodes.back()] = 1;
  uncancelled_[nodes.back()] = 1;
  std::optional<NodeId> undefined_at;
  for (auto id = nodes.rbegin(); id != nodes.rend(); ++id) {
    if (uncancelled_[*id] < 0) continue;
    const std::vector<NodeId>& arguments = graph_.nodes[*id].arguments;
    const Jet adjoint = adjoints_[*id];
    for (std::size_t which = 0; which < arguments.size(); ++which) {
      const Partial local = partial(*id, which);
      if (local.kind == Partial::Kind::no_effect) continue;
      const NodeId argument = arguments[which];
      const bool harmless = local.kind == Partial::Kind::kink && adjoint.value == 0;
      // Under a zero factor a kink has a first derivative, but no higher ones.
      const Jet term = harmless ? Jet(0, NAN, NAN) : adjoint * local.slope;
      if (!undefined_at && !std::isfinite(term.value) && varies_[argument]) undefined_at = *id;
      adjoints_[argument] = adjoints_[argument] + term;
      uncancelled_[argument] = std::max(uncancelled_[argument], 0.0) +
                               (harmless ? 0 : uncancelled_[*id] * std::abs(local.slope.value));
    }
  }
  return undefined_at;
}

Gradient Differentiator::gradient(NodeId output) {
  const std::vector<NodeId> nodes = ancestry_.of({&output, 1});
  const std::optional<NodeId> undefined_at = sweep_back(nodes);
  Gradient result{.value = estimates_[output]};
  for (const NodeId id : nodes) {
    const Node& node = graph_.nodes[id];
    double coefficient = adjoints_[id].value;
    const double u = node.op == Op::input ? graph_.inputs[node.index].stated.u() : 0;
    if (varies_[id] && uncancelled_[id] > 0 && std::isfinite(uncancelled_[id])) {
      const double size = std::abs(estimates_[id]) + u;
      result.rounding = std::hypot(result.rounding, DBL_EPSILON / 4 * uncancelled_[id] * size);
      // Paths that cancel leave rounding error, not a sensitivity.
      if (std::abs(coefficient) <= 4 * DBL_EPSILON * uncancelled_[id]) coefficient = 0;
    }
    if (node.op != Op::input) continue;
    result.sensitivities.push_back({node.index, coefficient});
    if (u > 0 && !std::isfinite(coefficient)) result.undefined_at = undefined_at.value_or(output);
  }
  if (!std::isfinite(result.value)) {
    result.undefined_at = origin_of_non_finite(graph_, estimates_, output);
  }
  return result;
}

// y′ = Σ p·a′, so y″ = Σ (p′·a′ + p·a″); p′ needs y′, hence the two rounds.
void Differentiator::sweep_forward(const std::vector<NodeId>& nodes, NodeId direction) {
  for (const NodeId id : nodes) {
    const Node& node = graph_.nodes[id];
    Jet& y = values_[id] = estimates_[id];
    if (overflowed_[id]) continue;
    if (id == direction) y.first = graph_.inputs[node.index].stated.u();
    for (const bool second : {false, true}) {
      double sum = 0;
      for (std::size_t which = 0; which < node.arguments.size(); ++which) {
        const Jet& a = values_[node.arguments[which]];
        if (a.first == 0 && a.second == 0) continue;
        const Partial local = partial(id, which);
        if (local.kind == Partial::Kind::no_effect || (node.op == Op::select && which == 0))
          continue;
        const Jet& p = local.slope;
        sum += second ? p.first * a.first + p.value * a.second : p.value * a.first;
      }
      (second ? y.second : y.first) += sum;
    }
  }
}

std::optional<long double> Differentiator::second_order_variance(NodeId output,
                                                                 long double first_order) {
  if (linear_[output]) return 0;
  const std::vector<NodeId> nodes = ancestry_.of({&output, 1});
  std::vector<NodeId> inputs;
  std::copy_if(nodes.begin(), nodes.end(), std::back_inserter(inputs),
               [&](NodeId id) { return graph_.nodes[id].op == Op::input && varies_[id]; });
  const std::size_t work = inputs.size() * nodes.size();
  if (second_order_work_ + work > kSecondOrderWork) return std::nullopt;
  second_order_work_ += work;
  long double sum = 0;
  long double of_shapes = 0;
  for (const NodeId direction : inputs) {
    sweep_forward(nodes, direction);
    sweep_back(nodes);
    for (const NodeId input : inputs) {
      const long double u = graph_.inputs[graph_.nodes[input].index].stated.u();
      const Jet& c = adjoints_[input];
      sum += (u * c.first) * (u * c.first) / 2 + (u * c.value) * (u * c.second);
    }
    of_shapes +=
        shape_terms(graph_.inputs[graph_.nodes[direction].index].stated, adjoints_[direction]);
  }
  for (const NodeId id : nodes) values_[id] = estimates_[id];
  return std::abs(of_shapes) < 2e-4 * (first_order + sum) ? sum : sum + of_shapes;
}

}  // namespace gumshoe::engine
