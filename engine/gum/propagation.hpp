#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/gum/derivatives.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::engine {

struct Propagated {
  GumResult result;
  Gradient gradient;
  /// Two correlated inputs for which the Welch–Satterthwaite formula does not hold.
  std::optional<std::pair<std::uint32_t, std::uint32_t>> correlated_finite_dof;
  bool second_order_skipped = false;
};

/// The law of propagation of uncertainty for the nodes of one graph.
class Propagation {
 public:
  Propagation(const Graph& graph, double coverage);

  Propagated propagate(NodeId node, bool with_budget, bool with_second_order);
  /// NaN if either lacks a derivative. Long, since the squares of doubles may leave their range.
  long double covariance(const Gradient& a, const Gradient& b);

 private:
  /// Each input's part of the covariance, in the order of `a`.
  std::vector<long double> shares(const Gradient& a, const Gradient& b);
  double effective_dof(const Gradient& gradient, const std::vector<long double>& shares,
                       long double variance) const;
  /// Whether any two inputs are correlated; notes a pair that upsets the degrees of freedom.
  bool find_correlations(Propagated& propagated);

  const Graph& graph_;
  double coverage_;
  Differentiator differentiator_;
  std::vector<double> contributions_;  ///< c·u by input; all zero between calls
  std::map<double, double> coverage_factors_;
};

}  // namespace gumshoe::engine
