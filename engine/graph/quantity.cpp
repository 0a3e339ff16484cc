#include "gumshoe/quantity.hpp"

#include <algorithm>

#include "engine/graph/graph.hpp"
#include "engine/graph/plain.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe {
namespace {

using engine::Access;
using engine::call;
using engine::Op;

Quantity combine(engine::Node node, const std::vector<Quantity>& arguments) {
  const auto owner = std::find_if(arguments.begin(), arguments.end(),
                                  [](const Quantity& q) { return Access::graph(q) != nullptr; });
  if (owner == arguments.end()) {
    std::vector<double> values(arguments.size());
    std::transform(arguments.begin(), arguments.end(), values.begin(), Access::exact);
    return engine::apply(node, values);
  }
  const auto& graph = Access::graph(*owner);
  node.arguments.reserve(arguments.size());
  for (const Quantity& q : arguments) node.arguments.push_back(Access::node(*graph, q));
  return Access::quantity(graph, graph->add(std::move(node)));
}

// Every condition passes through a comparison, which is where a jump has no derivative.
Quantity truth(const Quantity& x) {
  const auto& graph = Access::graph(x);
  if (graph && engine::is_condition(graph->nodes[Access::node(*graph, x)].op)) return x;
  return !!x;
}

}  // namespace

Quantity engine::call(Op op, std::vector<Quantity> arguments) {
  const Syntax syntax = function_of(op).syntax;
  if (syntax == Syntax::logic || syntax == Syntax::choice) arguments[0] = truth(arguments[0]);
  if (syntax == Syntax::logic) arguments[1] = truth(arguments[1]);
  return combine({.op = op}, arguments);
}

// clang-format off
Quantity operator+(const Quantity& a, const Quantity& b) { return call(Op::add, {a, b}); }
Quantity operator-(const Quantity& a, const Quantity& b) { return call(Op::subtract, {a, b}); }
Quantity operator*(const Quantity& a, const Quantity& b) { return call(Op::multiply, {a, b}); }
Quantity operator/(const Quantity& a, const Quantity& b) { return call(Op::divide, {a, b}); }
Quantity operator<(const Quantity& a, const Quantity& b) { return call(Op::less, {a, b}); }
Quantity operator<=(const Quantity& a, const Quantity& b) { return call(Op::less_equal, {a, b}); }
Quantity equal(const Quantity& a, const Quantity& b) { return call(Op::equal, {a, b}); }
Quantity hypot(const Quantity& a, const Quantity& b) { return call(Op::hypot, {a, b}); }
Quantity min(const Quantity& a, const Quantity& b) { return call(Op::minimum, {a, b}); }
Quantity max(const Quantity& a, const Quantity& b) { return call(Op::maximum, {a, b}); }
Quantity operator>(const Quantity& a, const Quantity& b) { return b < a; }
Quantity operator>=(const Quantity& a, const Quantity& b) { return b <= a; }
Quantity operator&&(const Quantity& a, const Quantity& b) { return call(Op::both, {a, b}); }
Quantity operator||(const Quantity& a, const Quantity& b) { return call(Op::either, {a, b}); }
Quantity atan2(const Quantity& y, const Quantity& x) { return call(Op::atan2, {y, x}); }
Quantity operator-(const Quantity& x) { return call(Op::negate, {x}); }
Quantity abs(const Quantity& x) { return call(Op::abs, {x}); }
Quantity sqrt(const Quantity& x) { return call(Op::sqrt, {x}); }
Quantity exp(const Quantity& x) { return call(Op::exp, {x}); }
Quantity log(const Quantity& x) { return call(Op::log, {x}); }
Quantity log10(const Quantity& x) { return call(Op::log10, {x}); }
Quantity sin(const Quantity& x) { return call(Op::sin, {x}); }
Quantity cos(const Quantity& x) { return call(Op::cos, {x}); }
Quantity tan(const Quantity& x) { return call(Op::tan, {x}); }
Quantity asin(const Quantity& x) { return call(Op::asin, {x}); }
Quantity acos(const Quantity& x) { return call(Op::acos, {x}); }
Quantity atan(const Quantity& x) { return call(Op::atan, {x}); }
Quantity sinh(const Quantity& x) { return call(Op::sinh, {x}); }
Quantity cosh(const Quantity& x) { return call(Op::cosh, {x}); }
Quantity tanh(const Quantity& x) { return call(Op::tanh, {x}); }
// clang-format on

Quantity operator!(const Quantity& x) {
  return equal(x, 0.0);
}

Quantity pow(const Quantity& base, const Quantity& exponent) {
  return call(Op::power, {base, exponent});
}

Quantity if_else(const Quantity& condition, const Quantity& then, const Quantity& otherwise) {
  return call(Op::select, {condition, then, otherwise});
}

Quantity mean(const std::vector<Quantity>& terms) {
  if (terms.empty()) throw InputError("mean needs at least one argument");
  const double weight = 1 / static_cast<double>(terms.size());
  return combine({.op = Op::linear, .weights = std::vector<double>(terms.size(), weight)}, terms);
}

Quantity median(const std::vector<Quantity>& terms) {
  if (terms.empty()) throw InputError("median needs at least one argument");
  return terms.size() < 3 ? mean(terms) : combine({.op = Op::median}, terms);
}

Quantity weighted_sum(const std::vector<std::pair<double, Quantity>>& terms, double offset) {
  engine::Node node{.op = Op::linear, .constant = offset};
  std::vector<Quantity> arguments;
  for (const auto& [weight, term] : terms) {
    if (weight == 0) continue;
    node.weights.push_back(weight);
    arguments.push_back(term);
  }
  return combine(std::move(node), arguments);
}

}  // namespace gumshoe
