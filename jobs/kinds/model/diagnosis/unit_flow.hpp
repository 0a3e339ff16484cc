#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/graph/graph.hpp"

namespace gumshoe::jobs {

/// A place where the labels of a model's units do not fit its arithmetic.
struct UnitClash {
  enum class Kind {
    scales,      ///< `first` and `second` are added or compared
    dimensions,  ///< the same, and no factor could make them fit
    argument,    ///< a function that takes a pure number or radians is given `first`
    label,       ///< a formula gives `first`, and is labelled `second`
    origin,      ///< the same, for two scales of temperature
    celsius      ///< a temperature in °C stands where one in kelvin belongs
  };
  Kind kind;
  engine::NodeId node;
  std::string first;
  std::string second;
  double factor = 1;    ///< one `first` in units of `second`
  bool certain = true;  ///< false if a number in the formula may be meant as the conversion
  std::string formula;  ///< the name that is labelled
};

struct LabelledNode {
  std::string name;
  std::string unit;
  bool is_input;
};

using NodeRanges = std::vector<std::pair<engine::NodeId, engine::NodeId>>;

/// Follows the labels through the graph. A quantity without a known label hides what depends on
/// it, and a number in a product may or may not be a conversion, so a sound model has no clash.
std::vector<UnitClash> unit_clashes(const engine::Graph& graph,
                                    const std::multimap<engine::NodeId, LabelledNode>& labels,
                                    const NodeRanges& skipped);

}  // namespace gumshoe::jobs
