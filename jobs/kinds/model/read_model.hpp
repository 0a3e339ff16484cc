#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "gumshoe/model.hpp"
#include "jobs/kinds/model/correlations.hpp"

namespace gumshoe::jobs {

struct Labels {
  std::string unit;
  std::string description;
  std::string formula;
};

struct LabelledQuantity {
  const Setting* setting;
  Quantity quantity;
};

/// A model scenario as a graph, with the words that go with its names.
struct LabelledModel {
  Model model;
  std::size_t output_count = 0;
  std::unordered_map<std::string, Labels> quantities;
  std::unordered_map<std::string, Labels> events;
  std::unordered_map<std::string, const Setting*> definitions;  ///< of formulas and events
  std::vector<LabelledQuantity> with_units;                     ///< inputs first
  std::vector<const Setting*> type_a_inputs;
  std::vector<RoundedCorrelation> rounded_correlations;
  std::vector<std::string> unused_inputs;  ///< that have an uncertainty
  bool units_are_labels = false;           ///< the scenario says so itself
};

LabelledModel read_model(const Setting& document, Context& context);

}  // namespace gumshoe::jobs
