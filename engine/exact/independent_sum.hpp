#pragma once

#include <optional>
#include <vector>

#include "engine/gum/derivatives.hpp"

namespace gumshoe::engine {

/// scale·(X − value)/u, for an X of this distribution.
struct SumTerm {
  Distribution distribution;
  double scale;  ///< of either sign, never zero
};

/// A quantity as its centre plus independent terms, of which at most one is Gaussian.
struct IndependentSum {
  double centre = 0;
  std::vector<SumTerm> terms;
};

/// Writes the nodes of one graph as such sums.
class SumFinder {
 public:
  explicit SumFinder(const Graph& graph);

  /// Empty unless the node is linear, and those of its inputs that depend on each other are all
  /// Gaussian, or all of one multivariate t.
  std::optional<IndependentSum> sum_of(NodeId node);

 private:
  std::optional<std::vector<SumTerm>> terms_of(const std::vector<Sensitivity>& sensitivities) const;

  const Graph& graph_;
  Differentiator differentiator_;
  std::vector<double> scales_;  ///< c·u by input; all zero between calls
};

}  // namespace gumshoe::engine
