#include "jobs/kinds/model/diagnosis/unit_flow.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/graph/plain.hpp"
#include "jobs/read/text/text.hpp"
#include "jobs/read/units/unit.hpp"

namespace gumshoe::jobs {
namespace {

using engine::NodeId;
using engine::Op;
using engine::Units;
using ClashKind = UnitClash::Kind;

constexpr std::size_t kMostScales = 400;
constexpr std::size_t kMostClashes = 8;

// What is known of one node's unit.
struct Carried {
  std::string text;
  Dimension dimension{};
  // The first is that of the labels alone. The others hold if numbers were meant as conversions.
  std::vector<double> scales;  // none if the unit is not known
  bool has_numbers = false;    // which may also have had units of their own
  bool celsius = false;

  [[nodiscard]] bool known() const { return !scales.empty(); }
};

// Conversions are often typed to four digits, as 57.3 is.
bool about_equal(double a, double b) {
  return std::abs(a / b - 1) < 2e-3;
}

Carried of_label(const std::string& label) {
  const std::optional<Unit> unit = find_unit(label);
  // Alone, C and F are as often degrees as coulombs and farads.
  if (!unit || unit->level || is_one_of(trim(label), "C|F|M|P|G|R|e|r|u|b")) return {};
  return {label, unit->dimension, {unit->scale}, false, unit->origin > 273};
}

Carried pure_number() {
  return {"1", {}, {1}};
}

// A factor may be a conversion whole, or with a 2 folded in, or in its power of ten alone.
Carried of_factor(double factor) {
  const double size = std::abs(factor);
  if (!std::isnormal(size)) return {};
  Carried carried{"1", {}, {1, 1 / size, 2 / size, 0.5 / size}, true};
  if (const double decades = std::log10(size); std::abs(decades) > 2) {
    carried.scales.insert(carried.scales.end(),
                          {std::pow(10, -std::floor(decades)), std::pow(10, -std::ceil(decades))});
  }
  return carried;
}

Carried raised(Carried x, double power) {
  for (double& scale : x.scales) scale = std::pow(scale, power);
  for (double& exponent : x.dimension) exponent *= power;
  if (x.text != "1" && power != -1) x.text = fmt::format("({})^{:g}", x.text, power);
  x.celsius = false;
  return x;
}

Carried product(const Carried& a, const Carried& b, bool divides) {
  constexpr std::size_t kLongestText = 60;
  if (!a.known() || !b.known() || a.scales.size() * b.scales.size() > kMostScales) return {};
  const Carried second = divides ? raised(b, -1) : b;
  const bool compound = b.text.find_first_of("/ ") != kNowhere || b.text.find("·") != kNowhere;
  Carried result{b.text == "1" ? a.text
                 : a.text == "1" && !divides
                     ? b.text
                     : a.text + (divides ? "/" : "·") + (compound ? "(" + b.text + ")" : b.text)};
  if (result.text.size() > kLongestText) result.text = "a product of units";
  for (std::size_t i = 0; i < a.dimension.size(); ++i)
    result.dimension[i] = a.dimension[i] + second.dimension[i];
  for (const double x : a.scales) {
    for (const double y : second.scales) {
      if (std::ranges::count(result.scales, x * y) == 0) result.scales.push_back(x * y);
    }
  }
  result.has_numbers = a.has_numbers || b.has_numbers;
  return result;
}

class UnitFlow {
 public:
  explicit UnitFlow(const engine::Graph& graph) : graph_(graph), units_(graph.nodes.size()) {
    std::vector<double> inputs;
    inputs.reserve(graph.inputs.size());
    for (const engine::Input& input : graph.inputs) inputs.push_back(input.stated.value());
    values_ = engine::evaluate_plainly(graph, inputs);
    const auto has = [&](double constant) {
      return std::ranges::any_of(values_,
                                 [&](double x) { return about_equal(std::abs(x), constant); });
    };
    // The gas constant, Boltzmann's in J and eV, and Stefan's.
    shifts_origin_ = has(273.15);
    needs_kelvin_ =
        !shifts_origin_ && (has(8.314) || has(1.3806e-23) || has(8.617e-5) || has(5.670e-8));
  }

  std::vector<UnitClash> follow(const std::multimap<NodeId, LabelledNode>& labels,
                                const NodeRanges& skipped) {
    for (at_ = 0; at_ < units_.size() && clashes_.size() < kMostClashes; ++at_) {
      for (const auto& [first, end] : skipped) at_ = at_ == first ? end : at_;
      units_[at_] = of_node(graph_.nodes[at_]);
      const auto [first, last] = labels.equal_range(at_);
      for (auto entry = first; entry != last; ++entry) {
        const Carried label = of_label(entry->second.unit);
        if (label.known() && units_[at_].known() && !entry->second.is_input) {
          fit(units_[at_], label, ClashKind::label, entry->second.name);
          const Carried& own = units_[at_];
          const bool to_kelvin = own.celsius && label.text == "K" && std::abs(values_[at_]) >= 1;
          const bool to_celsius = own.text == "K" && label.celsius && values_[at_] > 200;
          if (!shifts_origin_ && (to_kelvin || to_celsius))
            clashes_.push_back(
                {ClashKind::origin, at_, own.text, label.text, 1, false, entry->second.name});
        }
        if (entry == first) units_[at_] = label;
      }
    }
    return std::move(clashes_);
  }

 private:
  // Typed as a number, and given no unit.
  [[nodiscard]] bool is_number(NodeId id) const {
    return graph_.nodes[id].op == Op::constant && !units_[id].known();
  }

  // The unit that the two share, if any.
  Carried fit(const Carried& a, const Carried& b, ClashKind kind, const std::string& formula = "") {
    const bool certain = !a.has_numbers && !b.has_numbers;
    if (a.dimension != b.dimension) {
      if (certain && kind == ClashKind::scales)
        clashes_.push_back({ClashKind::dimensions, at_, a.text, b.text, 1, false});
      return {};
    }
    Carried shared = a.has_numbers ? b : a;
    shared.scales.clear();
    for (const double x : a.scales) {
      if (std::ranges::any_of(b.scales, [&](double y) { return about_equal(x, y); }))
        shared.scales.push_back(x);
    }
    if (!shared.known())
      clashes_.push_back({kind, at_, a.text, b.text, a.scales[0] / b.scales[0], certain, formula});
    return shared;
  }

  Carried alike(const engine::Node& node) {
    const bool is_sum = node.op == Op::add || node.op == Op::subtract;
    Carried shared;
    std::size_t celsius = 0;
    bool absolute = false;
    for (std::size_t i = node.op == Op::select ? 1 : 0; i < node.arguments.size(); ++i) {
      const NodeId id = node.arguments[i];
      // A number takes the unit of the other terms, but the 1 of "1 + x" is a pure one.
      const bool one = is_sum && is_number(id) && values_[id] == 1;
      Carried term = one ? pure_number() : units_[id];
      term.has_numbers = term.has_numbers || one;
      celsius += term.celsius ? 1 : 0;
      absolute =
          absolute || (term.text == "K" && values_[id] > 200 && !about_equal(values_[id], 273.15));
      if (!term.known()) continue;
      shared = shared.known() ? fit(shared, term, ClashKind::scales) : term;
      if (!shared.known()) return {};
    }
    if (celsius > 0 && absolute) clashes_.push_back({ClashKind::celsius, at_});
    const bool shifted = std::ranges::any_of(
        node.arguments, [&](NodeId id) { return !units_[id].celsius && values_[id] != 0; });
    shared.celsius = celsius > 0 && !shifted && (node.op != Op::subtract || celsius == 1);
    return shared;
  }

  Carried of_node(const engine::Node& node) {
    if (node.op == Op::linear || node.op == Op::median) return alike(node);
    if (!engine::is_function(node.op)) return {};
    const NodeId first = node.arguments[0];
    const NodeId last = node.arguments.back();
    const auto factor = [&](NodeId id) {
      return is_number(id) ? of_factor(values_[id]) : units_[id];
    };
    const Units rule = engine::function_of(node.op).units;
    const bool scales = rule == Units::product || rule == Units::quotient || rule == Units::power;
    if (scales && needs_kelvin_ && (units_[first].celsius || units_[last].celsius)) {
      clashes_.push_back({ClashKind::celsius, at_});
      needs_kelvin_ = false;
    }
    switch (rule) {
      case Units::alike: return alike(node);
      case Units::compared: alike(node); break;
      case Units::pure:
        if (units_[first].known()) fit(units_[first], pure_number(), ClashKind::argument);
        break;
      case Units::any_to_pure: break;
      case Units::product:
      case Units::quotient: return product(factor(first), factor(last), rule == Units::quotient);
      case Units::power: return is_number(last) ? raised(units_[first], values_[last]) : Carried();
      case Units::root: return raised(units_[first], 0.5);
    }
    return pure_number();
  }

  const engine::Graph& graph_;
  std::vector<double> values_;
  std::vector<Carried> units_;
  std::vector<UnitClash> clashes_;
  NodeId at_ = 0;
  bool shifts_origin_ = false;
  bool needs_kelvin_ = false;
};

}  // namespace

std::vector<UnitClash> unit_clashes(const engine::Graph& graph,
                                    const std::multimap<NodeId, LabelledNode>& labels,
                                    const NodeRanges& skipped) {
  return labels.empty() ? std::vector<UnitClash>() : UnitFlow(graph).follow(labels, skipped);
}

}  // namespace gumshoe::jobs
