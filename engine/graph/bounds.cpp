#include "engine/graph/bounds.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <numbers>

#include "engine/graph/plain.hpp"

namespace gumshoe::engine {
namespace {

using std::numbers::pi;
constexpr Bounds kAnything = {-HUGE_VAL, HUGE_VAL};

Bounds support(const Distribution& distribution) {
  using Shape = Distribution::Shape;
  const double value = distribution.value();
  if (distribution.u() == 0) return {value, value};
  switch (distribution.shape()) {
    case Shape::normal:
    case Shape::student: return kAnything;
    case Shape::lognormal: return {DBL_MIN, HUGE_VAL};
    case Shape::gamma:
    case Shape::exponential: return {0, HUGE_VAL};
    default: break;
  }
  const bool inexact = distribution.shape() == Shape::curvilinear_trapezoid;
  const double reach = distribution.half_width() * (inexact ? 1 + distribution.form() : 1);
  return {value - reach, value + reach};
}

Bounds hull(const Bounds& a, const Bounds& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

Bounds magnitude(const Bounds& x) {
  const double low = std::abs(x.low);
  const double high = std::abs(x.high);
  return {x.contains(0) ? 0 : std::min(low, high), std::max(low, high)};
}

// For an operation that is monotone in each argument.
Bounds at_corners(Op op, const Bounds& a, const Bounds& b) {
  Bounds result = {HUGE_VAL, -HUGE_VAL};
  for (const double x : {a.low, a.high}) {
    for (const double y : {b.low, b.high}) {
      double value = engine::apply({.op = op}, std::array{x, y});
      if (std::isnan(value) && op == Op::multiply) value = 0;
      if (std::isnan(value)) return kAnything;
      result = hull(result, {value, value});
    }
  }
  return result;
}

Bounds within(const Bounds& x, double low, double high) {
  return {std::clamp(x.low, low, high), std::clamp(x.high, low, high)};
}

Bounds power(const Bounds& base, const Bounds& exponent) {
  const double p = exponent.low;
  if (p != exponent.high || p != std::round(p)) {
    return base.low < 0 && p != exponent.high
               ? kAnything
               : at_corners(Op::power, within(base, 0, HUGE_VAL), exponent);
  }
  if (std::fmod(p, 2) == 0) return at_corners(Op::power, magnitude(base), exponent);
  return p < 0 && base.contains(0) ? kAnything : at_corners(Op::power, base, exponent);
}

Bounds of_formula(const Node& node, const std::vector<Bounds>& known) {
  const Bounds& a = known[node.arguments[0]];
  const Bounds& b = known[node.arguments.back()];
  switch (node.op) {
    case Op::add: return {a.low + b.low, a.high + b.high};
    case Op::subtract: return {a.low - b.high, a.high - b.low};
    case Op::multiply:
      if (&a == &b) return power(a, {2, 2});
      return at_corners(node.op, a, b);
    case Op::divide: return b.contains(0) ? kAnything : at_corners(node.op, a, b);
    case Op::power: return power(a, b);
    case Op::atan2: return {-pi, pi};
    case Op::hypot:
    case Op::abs:
    case Op::cosh: return at_corners(node.op, magnitude(a), magnitude(b));
    case Op::sqrt:
    case Op::log:
    case Op::log10: return at_corners(node.op, within(a, 0, HUGE_VAL), {0, 0});
    case Op::asin:
    case Op::acos: return at_corners(node.op, within(a, -1, 1), {0, 0});
    case Op::sin:
    case Op::cos: return {-1, 1};
    case Op::tan: return spans_tangent_pole(a) ? kAnything : at_corners(node.op, a, a);
    case Op::select: return hull(known[node.arguments[1]], b);
    case Op::median: {
      Bounds all = a;
      for (const NodeId argument : node.arguments) all = hull(all, known[argument]);
      return all;
    }
    case Op::linear: {
      Bounds sum = {node.constant, node.constant};
      for (std::size_t i = 0; i < node.arguments.size(); ++i) {
        const auto [low, high] = known[node.arguments[i]];
        const double weight = node.weights[i];
        sum.low += weight * (weight > 0 ? low : high);
        sum.high += weight * (weight > 0 ? high : low);
      }
      return sum;
    }
    case Op::step:
    case Op::step_result: return kAnything;
    default: return is_condition(node.op) ? Bounds{0, 1} : at_corners(node.op, a, b);
  }
}

}  // namespace

bool Bounds::finite() const {
  return std::isfinite(low) && std::isfinite(high);
}

bool spans_tangent_pole(const Bounds& range) {
  return !range.finite() || std::round(range.low / pi) != std::round(range.high / pi);
}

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

}  // namespace gumshoe::engine
