#pragma once

#include <string>
#include <unordered_map>

#include "gumshoe/model.hpp"
#include "jobs/kinds/context.hpp"

namespace gumshoe::jobs {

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

}  // namespace gumshoe::jobs
