#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "gumshoe/model.hpp"
#include "jobs/kinds/model/correlations.hpp"
#include "jobs/kinds/model/series_reader.hpp"
#include "models/fit/polynomial_fit.hpp"

namespace gumshoe::jobs {

struct Labels {
  std::string unit;
  std::string description;
  std::string formula;
};

struct LabelledQuantity {
  std::string name;
  Quantity quantity;
};

struct TypeAInput {
  std::string name;
  Series readings;
  std::optional<Distribution> pooled;  ///< if its u comes from a pooled s
};

struct LabelledFit {
  std::string name;
  std::vector<std::string> parameters;
  std::string x_unit;
  std::string y_unit;
  std::string description;
  models::FitData data;
  models::PolynomialFit curve;
  std::vector<Quantity> quantities;  ///< the parameters in the model
};

enum class UnitHandling { unstated, labels, convert };

/// A model scenario as a graph, with the words that go with its names.
struct LabelledModel {
  UnitHandling units = UnitHandling::unstated;
  Model model;
  std::size_t output_count = 0;
  std::unordered_map<std::string, Labels> quantities;
  std::unordered_map<std::string, Labels> events;
  std::unordered_map<std::string, const Setting*> definitions;  ///< of formulas and events
  std::vector<LabelledQuantity> with_units;                     ///< inputs first
  std::vector<TypeAInput> type_a_inputs;
  std::vector<LabelledFit> fits;
  std::vector<std::string> complex_outputs;
  std::vector<Names::Remark> unit_remarks;
  std::vector<Names::NodeRange> copied_nodes;
  std::vector<RoundedCorrelation> rounded_correlations;
  std::vector<std::string> unused_inputs;  ///< that have an uncertainty
};

LabelledModel read_model(const Setting& document, Context& context);

bool names_no_file(const Setting& document);

}  // namespace gumshoe::jobs
