#pragma once

#include <optional>
#include <vector>

#include "engine/graph/graph.hpp"
#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {

/// The distribution of a linear output. Places are counted from the centre, so that they keep their
/// digits where u is tiny beside the value.
struct ExactDistribution {
  double centre = 0;
  bool has_mean = true;
  std::optional<double> u;
  double excess_kurtosis = 0;  ///< infinite where there is no fourth moment
  double low = 0;
  double median = 0;
  double high = 0;
  double error = 0;  ///< of each of those three

  [[nodiscard]] ExactResult figures() const;
};

/// For each output of the graph; empty for one that is not linear in independent terms, or whose
/// quantiles would cost too much. The limits on work are counted, so they hold on every machine.
std::vector<std::optional<ExactDistribution>> exact_distributions(const Graph& graph,
                                                                  const RunOptions& options);

}  // namespace gumshoe::engine
