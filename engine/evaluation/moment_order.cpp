#include "engine/evaluation/moment_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "engine/graph/joint.hpp"
#include "engine/graph/plain.hpp"
#include "engine/random/hash.hpp"

namespace gumshoe::engine {
namespace {

using Evidence = HeavyTail::Evidence;
using Tails = std::vector<HeavyTail>;

// Only the heaviest tails of a node are followed, which keeps the work linear.
constexpr std::size_t kMostTails = 16;
// A pole shows itself by values this many times the usual size.
constexpr double kBlowUp = 5;
// An exponential is nearly linear until its argument strays this far.
constexpr double kExponentialReach = 8;

Growth growth_of(const Node& node) {
  return is_function(node.op) ? function_of(node.op).growth : Growth::arithmetic;
}

bool is_exponential(const Node& node) {
  return growth_of(node) == Growth::rising_exponential || growth_of(node) == Growth::exponential;
}

Tails scaled(Tails tails, double factor) {
  if (factor == 0) return {};
  for (HeavyTail& tail : tails) tail.slope *= factor;
  return tails;
}

Tails to_the_power(Tails tails, double power, Evidence evidence = Evidence::proven) {
  for (HeavyTail& tail : tails) {
    tail.power *= power;
    tail.slope = NAN;
    tail.evidence = std::max(tail.evidence, evidence);
  }
  return tails;
}

// In a sum the faster growth wins, unless the two cancel; in a product the powers add.
Tails combined(Tails tails, bool product) {
  std::stable_sort(tails.begin(), tails.end(),
                   [](const HeavyTail& a, const HeavyTail& b) { return a.source < b.source; });
  Tails result;
  for (std::size_t i = 0; i < tails.size();) {
    HeavyTail tail = tails[i];
    double uncancelled = std::abs(tail.slope);
    for (++i; i < tails.size() && tails[i].source == tail.source; ++i) {
      const HeavyTail& other = tails[i];
      const double slope = tail.slope + other.slope;
      uncancelled += std::abs(other.slope);
      if (product) {
        tail.power += other.power;
        tail.evidence = std::max(tail.evidence, other.evidence);
      } else if (other.power > tail.power) {
        tail = other;
      }
      tail.slope = slope;
    }
    if (!(std::abs(tail.slope) <= 1e-12 * uncancelled)) result.push_back(tail);
  }
  std::stable_sort(result.begin(), result.end(),
                   [](const HeavyTail& a, const HeavyTail& b) { return a.order() < b.order(); });
  result.resize(std::min(result.size(), kMostTails));
  return result;
}

Tails joined(Tails first, const Tails& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

TailAnalysis::TailAnalysis(const Graph& graph) : graph_(graph), bounds_(node_bounds(graph)) {
  std::vector<NodeId> outputs;
  outputs.reserve(graph.outputs.size());
  for (const NamedNode& output : graph.outputs) outputs.push_back(output.node);
  nodes_ = Ancestry(graph).sampled(outputs);
  std::vector<bool> may_be_heavy(graph.nodes.size());
  const auto watch = [&](NodeId id) {
    if (watch_index_.try_emplace(id, watches_.size()).second) watches_.push_back(id);
  };
  for (const NodeId id : nodes_) {
    const Node& node = graph.nodes[id];
    if (bounds_[id].finite() || node.op == Op::step) continue;
    may_be_heavy[id] = node.op == Op::input
                           ? graph.inputs[node.index].drawn.shape() == Distribution::Shape::student
                           : std::any_of(node.arguments.begin(), node.arguments.end(),
                                         [&](NodeId a) { return may_be_heavy[a]; });
    if (const auto critical = critical_argument(id)) {
      may_be_heavy[id] = true;
      watch(*critical);
      watch(id);
    } else if (may_be_heavy[id] && is_exponential(node)) {
      watch(node.arguments[0]);
    }
  }
}

// The argument whose value could put the node on a pole.
std::optional<NodeId> TailAnalysis::critical_argument(NodeId id) const {
  const Node& node = graph_.nodes[id];
  if (node.op == Op::tan) return node.arguments[0];
  if (node.op == Op::divide && bounds_[node.arguments[1]].contains(0)) return node.arguments[1];
  if (node.op == Op::power && bounds_[node.arguments[0]].contains(0) &&
      bounds_[node.arguments[1]].high < 0) {
    return node.arguments[0];
  }
  return std::nullopt;
}

Tails TailAnalysis::inherited(NodeId id, const std::vector<Tails>& known) const {
  const Node& node = graph_.nodes[id];
  const Tails& a = known[node.arguments[0]];
  const Tails& b = known[node.arguments.back()];
  const auto exact = [&](std::size_t which) {
    const Bounds& bounds = bounds_[node.arguments[which]];
    return bounds.low == bounds.high ? bounds.low : NAN;
  };
  if (growth_of(node) == Growth::root) return to_the_power(a, 0.5);
  if (growth_of(node) == Growth::proportional) return to_the_power(joined(a, b), 1);
  if (growth_of(node) == Growth::logarithmic) return {};
  Tails all;
  switch (node.op) {
    case Op::add: return joined(a, b);
    case Op::subtract: return joined(a, scaled(b, -1));
    case Op::negate: return scaled(a, -1);
    case Op::linear:
      for (std::size_t i = 0; i < node.arguments.size(); ++i) {
        all = joined(std::move(all), scaled(known[node.arguments[i]], node.weights[i]));
      }
      return all;
    case Op::multiply: return combined(joined(scaled(a, exact(1)), scaled(b, exact(0))), true);
    case Op::divide: {
      // Short of its pole, a quotient follows its denominator; a shared source may divide out.
      all = scaled(a, 1 / exact(1));
      for (HeavyTail& tail : all) {
        const auto shared = [&](const HeavyTail& other) { return other.source == tail.source; };
        if (std::any_of(b.begin(), b.end(), shared)) tail.evidence = Evidence::possible;
      }
      return joined(all, to_the_power(b, 1, Evidence::possible));
    }
    case Op::power:
      if (exact(1) > 0) return to_the_power(a, exact(1));
      return to_the_power(joined(a, b), 1, Evidence::possible);
    case Op::step: return {};
    case Op::step_result:
      if (!is_root(node)) return {};
      for (const NodeId parameter : graph_.nodes[node.arguments[0]].arguments)
        all = joined(std::move(all), known[parameter]);
      return to_the_power(all, 1, Evidence::possible);
    case Op::median:
      for (const NodeId argument : node.arguments) all = joined(std::move(all), known[argument]);
      return to_the_power(all, 1 / std::ceil(static_cast<double>(node.arguments.size()) / 2),
                          Evidence::possible);
    case Op::select:
      return to_the_power(joined(known[node.arguments[1]], b), 1, Evidence::possible);
    default: return to_the_power(joined(a, b), 1, Evidence::possible);
  }
}

void TailAnalysis::add_own(NodeId id, const std::vector<Watched>& seen, Tails& tails) const {
  const Node& node = graph_.nodes[id];
  if (const auto critical = critical_argument(id)) {
    const auto& [argument, median, usual_size] = seen[watch_index_.at(*critical)];
    const Watched& own = seen[watch_index_.at(id)];
    if (std::max(-own.range.low, own.range.high) <= kBlowUp * own.usual_size) return;
    const bool crossed =
        node.op == Op::tan ? spans_tangent_pole(argument) : argument.low < 0 && argument.high > 0;
    // Large values may come from the numerator alone: the argument must also near the pole.
    const auto distance = [&](double x) { return std::abs(node.op == Op::tan ? std::cos(x) : x); };
    const double nearest = std::min(distance(argument.low), distance(argument.high));
    if (!crossed && nearest > distance(median) / 2) return;
    const double power = node.op == Op::power ? -bounds_[node.arguments[1]].high : 1;
    tails.push_back({id, 1, power, 1, crossed ? Evidence::proven : Evidence::unmeasured});
  } else if (!tails.empty() && is_exponential(node)) {
    const Watched& argument = seen[watch_index_.at(node.arguments[0])];
    const double below =
        growth_of(node) == Growth::rising_exponential ? 0 : argument.median - argument.range.low;
    if (std::max(below, argument.range.high - argument.median) > kExponentialReach) {
      tails.push_back({id, 0});
    }
  }
}

std::vector<Tails> TailAnalysis::tails(const std::vector<Watched>& seen) const {
  std::vector<Tails> known(graph_.nodes.size());
  std::map<int, NodeId> groups;
  for (const NodeId id : nodes_) {
    const Node& node = graph_.nodes[id];
    if (bounds_[id].finite() || node.arguments.empty() != (node.op == Op::input)) continue;
    if (node.op != Op::input) {
      Tails tails = inherited(id, known);
      add_own(id, seen, tails);
      known[id] = combined(std::move(tails), false);
      continue;
    }
    const Input& input = graph_.inputs[node.index];
    if (input.drawn.shape() != Distribution::Shape::student) continue;
    // A multivariate t is one source. Unrelated slopes keep its members from cancelling.
    const NodeId source =
        in_multivariate_t(input) ? groups.try_emplace(input.dof_group, id).first->second : id;
    known[id] = {
        {source, input.drawn.dof(), 1, 1 + static_cast<double>(scramble(id + 1)) * 0x1p-64}};
  }
  std::vector<Tails> result;
  result.reserve(graph_.outputs.size());
  for (const NamedNode& output : graph_.outputs) result.push_back(known[output.node]);
  return result;
}

MomentOrder TailAnalysis::order(const Tails& tails,
                                const EmpiricalDistribution::TailIndex& sampled) const {
  MomentOrder result;
  const HeavyTail* heaviest = nullptr;
  for (const HeavyTail& tail : tails) {
    double order = tail.order();
    if (tail.evidence == Evidence::possible && !(sampled.estimate < 2 * order + 1)) continue;
    if (tail.evidence == Evidence::unmeasured) {
      order = sampled.estimate / (sampled.upper_bound / sampled.estimate);
    }
    if (!(order < result.order)) continue;
    result.order = order;
    heaviest = &tail;
  }
  if (sampled.upper_bound < std::min(2.0, result.order) &&
      std::ceil(sampled.upper_bound) < std::ceil(result.order)) {
    return {sampled.upper_bound,
            fmt::format("its sampled tails fall off only as x^-{:.1f}", sampled.estimate)};
  }
  if (heaviest == nullptr) return result;
  const Node& source = graph_.nodes[heaviest->source];
  const std::string place = graph_.place(heaviest->source);
  if (source.op == Op::input) {
    result.cause = fmt::format(
        "{} is a Student variable with ν = {:.4g}{}", place, heaviest->source_order,
        heaviest->power == 1 ? ""
                             : fmt::format(", and enters to the power {:.3g}", heaviest->power));
  } else if (heaviest->source_order == 0) {
    result.cause =
        fmt::format("{} takes {} of a heavy-tailed quantity", place, operation_name(source.op));
  } else {
    const bool reached = heaviest->evidence != Evidence::unmeasured;
    result.cause =
        fmt::format("the trials {} a pole of {} in {}{}", reached ? "reach" : "come near",
                    operation_name(source.op), place,
                    source.op == Op::divide && reached ? ": its denominator reaches zero" : "");
  }
  return result;
}

}  // namespace gumshoe::engine
