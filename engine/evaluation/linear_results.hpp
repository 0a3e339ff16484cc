#pragma once

#include <vector>

#include "engine/graph/graph.hpp"
#include "engine/run/simulator.hpp"

namespace gumshoe::engine {

/// A model's result before any trial.
struct LinearResults {
  ModelResult result;
  std::vector<double> rounding;  ///< of each output: the size of a trial's rounding errors
};

LinearResults linear_results(const Graph& graph, const Request& request, double coverage);

}  // namespace gumshoe::engine
