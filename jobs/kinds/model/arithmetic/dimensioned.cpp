#include "jobs/kinds/model/arithmetic/dimensioned.hpp"

#include "engine/graph/plain.hpp"

namespace gumshoe::jobs {

std::vector<Value> values_of(const std::vector<Dimensioned>& measures) {
  std::vector<Value> values;
  values.reserve(measures.size());
  for (const Dimensioned& measure : measures) values.push_back(measure.value);
  return values;
}

double Workbench::estimate(const Quantity& quantity) {
  if (!engine::Access::graph(quantity)) return engine::Access::exact(quantity);
  engine::Graph& graph = *engine::Access::graph(*model_);
  engine::extend_estimates(graph, estimates_);
  return estimates_[engine::Access::node(graph, quantity)];
}

}  // namespace gumshoe::jobs
