#pragma once

#include <string>
#include <unordered_map>

#include "app/scenario/context.hpp"
#include "gumshoe/model.hpp"

namespace gumshoe::app {

struct Labels {
  std::string unit;
  std::string description;
  std::string formula;
};

/// A model scenario as a graph, with the words that go with its names.
struct LabelledModel {
  Model model;
  std::size_t output_count = 0;
  std::unordered_map<std::string, Labels> quantities;
  std::unordered_map<std::string, Labels> events;
};

LabelledModel read_model(const Setting& document, Context& context);

}  // namespace gumshoe::app
