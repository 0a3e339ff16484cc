#include "engine/gum/partials.hpp"

#include <numbers>

namespace gumshoe::engine {
namespace {

const Partial kKink = {NAN, true};

Jet smooth_slope(Op op, bool first, const Jet& a, const Jet& b, const Jet& y) {
  switch (op) {
    case Op::subtract: return first ? 1 : -1;
    case Op::multiply: return first ? b : a;
    case Op::divide: return first ? 1 / b : -y / b;
    case Op::power:
      if (first) return b.value == 0 && b.first == 0 ? 0 : b * pow(a, b - 1);
      return a.value == 0 && b.value > 0 ? 0 : y * log(a);
    case Op::atan2: {
      const double scale = std::hypot(a.value, b.value);
      const Jet sine = a / scale;
      const Jet cosine = b / scale;
      return (first ? cosine : -sine) / (sine * sine + cosine * cosine) / scale;
    }
    case Op::hypot: return (first ? a : b) / y;
    case Op::negate: return -1;
    case Op::abs: return a.value < 0 ? -1 : 1;
    case Op::sqrt: return 0.5 / y;
    case Op::exp: return y;
    case Op::log: return 1 / a;
    case Op::log10: return std::numbers::log10e / a;
    case Op::sin: return cos(a);
    case Op::cos: return -sin(a);
    case Op::tan: return 1 + y * y;
    case Op::asin: return pow((1 - a) * (1 + a), -0.5);
    case Op::acos: return -pow((1 - a) * (1 + a), -0.5);
    case Op::atan: return 1 / (1 + a * a);
    case Op::sinh: return cosh(a);
    case Op::cosh: return sinh(a);
    case Op::tanh: return std::abs(a.value) > 300 ? 0 : pow(cosh(a), -2);
    default: return 1;
  }
}

}  // namespace

std::optional<Partial> partial(const Graph& graph, NodeId id, std::size_t which,
                               const std::vector<Jet>& values) {
  const Node& node = graph.nodes[id];
  const Jet& a = values[node.arguments[0]];
  const Jet& b = values[node.arguments[node.arguments.size() > 1 ? 1 : 0]];
  const Jet& y = values[id];
  switch (node.op) {
    case Op::linear: return Partial{node.weights[which]};
    case Op::median:
    case Op::step:
    case Op::step_result: return Partial{NAN};
    case Op::less:
    case Op::less_equal:
    case Op::equal:
      if (a.value != b.value) return std::nullopt;
      return Partial{NAN};
    case Op::select:
      // The condition is followed only to learn whether it sits on its jump.
      if (which != 0 && (which == 1) != (a.value != 0)) return std::nullopt;
      return Partial{1};
    case Op::minimum:
    case Op::maximum:
      if (a.value == b.value) return kKink;
      if (values[node.arguments[which]].value != y.value) return std::nullopt;
      return Partial{1};
    case Op::abs:
    case Op::hypot:
      if (y.value == 0) return kKink;
      break;
    case Op::atan2:
      if (a.value == 0 && b.value < 0 && which == 0) return Partial{NAN};  // the jump at ±π
      break;
    default: break;
  }
  return Partial{smooth_slope(node.op, which == 0, a, b, y)};
}

}  // namespace gumshoe::engine
