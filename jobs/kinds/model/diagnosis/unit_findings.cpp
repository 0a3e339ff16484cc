#include <fmt/core.h>

#include <algorithm>
#include <numbers>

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
    case UnitClash::Kind::celsius: break;
  }
  return {fmt::format("{} in {} uses a temperature in °C where it seems to need kelvin", operation,
                      place),
          "Add 273.15 to it."};
}

std::vector<std::string> built_on(const engine::Graph& graph, const UnitClash& clash) {
  // A wrong label on another name for the same quantity says nothing against that quantity.
  if (clash.kind == UnitClash::Kind::label && graph.nodes[clash.node].op == engine::Op::input)
    return {clash.formula};
  std::vector<bool> reached(graph.nodes.size());
  reached[clash.node] = true;
  for (std::size_t id = clash.node + 1; id < reached.size(); ++id) {
    reached[id] = std::ranges::any_of(graph.nodes[id].arguments,
                                      [&](engine::NodeId a) { return reached[a]; });
  }
  std::vector<std::string> names;
  for (const auto* list : {&graph.outputs, &graph.events}) {
    for (const auto& [name, node] : *list) {
      if (reached[node]) names.push_back(name);
    }
  }
  return names;
}

}  // namespace

void diagnose_units(const LabelledModel& read, Context& context) {
  const engine::Graph& graph = *engine::Access::graph(read.model);
  std::multimap<engine::NodeId, LabelledNode> labels;
  for (const LabelledQuantity& labelled : read.with_units) {
    if (!engine::Access::graph(labelled.quantity)) continue;
    const engine::NodeId node =
        engine::Access::node(*engine::Access::graph(read.model), labelled.quantity);
    const Labels& words = read.quantities.at(labelled.setting->key);
    labels.emplace(node, LabelledNode{labelled.setting->key, words.unit, words.formula.empty()});
  }
  for (const UnitClash& clash : unit_clashes(graph, labels)) {
    const std::vector<std::string> subjects = built_on(graph, clash);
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
    context.find(
        {sure ? Level::problem : Level::caution,
         "units-differ",
         fmt::format(
             "Units are labels, and nothing is converted: {}. So {} {} wrong. {} If the numbers "
             "are right as they stand, put units = \"labels\" at the top of the file.",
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
