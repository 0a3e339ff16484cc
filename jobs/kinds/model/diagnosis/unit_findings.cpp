#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>

#include "jobs/kinds/model/diagnosis/diagnosis.hpp"
#include "jobs/kinds/model/diagnosis/unit_flow.hpp"

namespace gumshoe::jobs {
namespace {

std::string conversion_text(double factor) {
  constexpr double kRadians = std::numbers::pi / 180;
  if (std::abs(factor / kRadians - 1) < 1e-9) return "pi/180";
  return std::abs(factor * kRadians - 1) < 1e-9 ? "180/pi" : fmt::format("{:.7g}", factor);
}

// What is wrong, and then what to do.
std::pair<std::string, std::string> clash_text(const UnitClash& clash, const engine::Graph& graph) {
  const std::string place = graph.place(clash.node);
  const std::string_view operation = engine::operation_name(graph.nodes[clash.node].op);
  const auto named = [](const std::string& unit) {
    return unit == "1" ? "a pure number" : "a quantity in " + unit;
  };
  switch (clash.kind) {
    case UnitClash::Kind::scales: {
      const bool swap = clash.factor < 1;
      return {fmt::format("{} in {} joins {} and {}", operation, place, named(clash.first),
                          named(clash.second)),
              fmt::format("State both in one unit, or multiply the one in {} by {}.",
                          swap ? clash.first : clash.second,
                          conversion_text(swap ? clash.factor : 1 / clash.factor))};
    }
    case UnitClash::Kind::dimensions:
      return {fmt::format("{} in {} joins {} and {}, which are of different kinds", operation,
                          place, named(clash.first), named(clash.second)),
              "Look for a missing factor, or correct the label."};
    case UnitClash::Kind::argument:
      return {fmt::format("{} in {} takes radians or a pure number, and is given {}", operation,
                          place, named(clash.first)),
              fmt::format("Multiply its argument by {}.", conversion_text(clash.factor))};
    case UnitClash::Kind::label:
      return {fmt::format("formula '{}' gives {}, and is labelled {}", clash.formula,
                          clash.first == "1" ? "radians or a pure number" : named(clash.first),
                          clash.second),
              clash.certain ? fmt::format("Multiply it by {}, or correct the label.",
                                          conversion_text(clash.factor))
                            : fmt::format("Make sure that its numbers include the factor {}.",
                                          conversion_text(clash.factor))};
    case UnitClash::Kind::origin:
      return {fmt::format("formula '{}' gives a temperature in {}, and is labelled {}",
                          clash.formula, clash.first, clash.second),
              "Unless it is a difference, shift it by 273.15."};
    case UnitClash::Kind::celsius: break;
  }
  return {fmt::format("{} in {} uses a temperature in °C where it seems to need kelvin", operation,
                      place),
          "Add 273.15 to it."};
}

std::vector<std::string> built_on(const Model& model, const UnitClash& clash) {
  const std::shared_ptr<engine::Graph>& graph = engine::Access::graph(model);
  // A wrong label on another name for the same quantity says nothing against that quantity.
  if (!clash.formula.empty() && graph->nodes[clash.node].op == engine::Op::input)
    return {clash.formula};
  return names_built_on(model, {engine::Access::quantity(graph, clash.node)});
}

}  // namespace

void diagnose_conversions(const LabelledModel& read, Context& context) {
  std::set<std::string> said;
  for (const Names::Remark& remark : read.unit_remarks) {
    const std::string text =
        fmt::format("In {}{}'{}', {}.", remark.term, remark.term.empty() ? "" : " of ", remark.name,
                    remark.text);
    if (!said.insert(remark.name + remark.text).second) continue;
    if (remark.code.empty()) {
      context.note(text);
    } else {
      context.find({Level::caution,
                    remark.code,
                    text,
                    {},
                    names_built_on(read.model, {remark.value.re, remark.value.im.value_or(0)})});
    }
  }
  const auto counts_turns = [&](const LabelledQuantity& one) {
    return read.quantities.at(one.name).unit == "rpm";
  };
  if (std::ranges::any_of(read.with_units, counts_turns))
    context.note("60 rpm is 1 Hz. Where a formula needs the angular velocity, write 2*pi*n.");
}

void diagnose_units(const LabelledModel& read, Context& context) {
  const engine::Graph& graph = *engine::Access::graph(read.model);
  std::multimap<engine::NodeId, LabelledNode> labels;
  for (const LabelledQuantity& labelled : read.with_units) {
    if (!engine::Access::graph(labelled.quantity)) continue;
    const engine::NodeId node =
        engine::Access::node(*engine::Access::graph(read.model), labelled.quantity);
    const Labels& words = read.quantities.at(labelled.name);
    labels.emplace(node, LabelledNode{labelled.name, words.unit, words.formula.empty()});
  }
  for (const UnitClash& clash : unit_clashes(graph, labels, read.copied_nodes)) {
    const std::vector<std::string> subjects = built_on(read.model, clash);
    if (subjects.empty()) continue;
    const auto [fault, remedy] = clash_text(clash, graph);
    const int formula = graph.nodes[clash.node].formula;
    const std::string& name =
        clash.formula.empty() && formula != engine::kNone ? graph.formulas[formula] : clash.formula;
    const auto setting = read.definitions.find(name);
    context.warn(setting != read.definitions.end()
                     ? setting->second->warning("has units that are not converted: " + fault)
                     : Warning{"units are not converted: " + fault});
    const bool sure = clash.certain && clash.kind != UnitClash::Kind::celsius;
    context.find({sure ? Level::problem : Level::caution,
                  "units-differ",
                  fmt::format("Units are labels, and nothing is converted: {}. So {} {} wrong. {} "
                              "Or put units = \"convert\" at the top of the file; "
                              "units = \"labels\" says that the numbers are right as they stand.",
                              fault, quoted_names(subjects),
                              !sure                 ? "may be"
                              : subjects.size() > 1 ? "are"
                                                    : "is",
                              remedy),
                  {{"factor", clash.factor}},
                  subjects});
  }
}

}  // namespace gumshoe::jobs
