#pragma once

#include <optional>
#include <vector>

#include "engine/graph/graph.hpp"

namespace gumshoe::engine {

struct Sensitivity {
  std::uint32_t input;
  double coefficient;  ///< not finite where there is no derivative
};

struct Gradient {
  double value = 0;
  std::vector<Sensitivity> sensitivities;  ///< of every input that the node is built on, in order
  /// Where the value is undefined, or else where a derivative that matters is missing.
  std::optional<NodeId> undefined_at;
  /// The size of the rounding errors in a trial.
  double rounding = 0;
};

/// Exact derivatives at the estimates, by reverse-mode automatic differentiation.
class Differentiator {
 public:
  explicit Differentiator(const Graph& graph);

  Gradient gradient(NodeId output);
  /// Whether the node is linear in the inputs by its form, whatever values they take.
  [[nodiscard]] bool is_linear(NodeId node) const { return linear_[node]; }

  /// Σᵢⱼ [½(∂²f/∂xᵢ∂xⱼ)² + ∂f/∂xᵢ·∂³f/∂xᵢ∂xⱼ²]·u²(xᵢ)·u²(xⱼ), the note to JCGM 100, 5.1.2,
  /// with the terms that the skewness and kurtosis of each input add. Where those would move
  /// u by under 0.01 %, given the variance to `first_order`, the GUM's own figure stands.
  /// NaN if these derivatives do not exist; empty for a model too large to work through.
  std::optional<long double> second_order_variance(NodeId output, long double first_order = 0);

 private:
  /// ∂node/∂(argument number `which`).
  [[nodiscard]] Partial partial(NodeId id, std::size_t which) const;
  void sweep_forward(const std::vector<NodeId>& nodes, NodeId direction);
  std::optional<NodeId> sweep_back(const std::vector<NodeId>& nodes);

  const Graph& graph_;
  Ancestry ancestry_;
  std::vector<double> estimates_;
  std::vector<Jet> values_;
  std::vector<Jet> adjoints_;
  std::vector<double>
      uncancelled_;  ///< an adjoint without its cancellations; negative if not reached
  std::vector<bool> varies_;
  std::vector<bool> linear_;
  std::vector<bool> overflowed_;
  std::size_t second_order_work_ = 0;
};

/// The first operation on the way to `node` that turned finite arguments into a non-finite value.
NodeId origin_of_non_finite(const Graph& graph, const std::vector<double>& values, NodeId node);

}  // namespace gumshoe::engine
