#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/distributions/copula.hpp"
#include "engine/graph/graph.hpp"
#include "engine/matrix/cholesky.hpp"

namespace gumshoe::engine {

/// Inputs that correlations connect, drawn through correlated normal scores.
struct JointGroup {
  std::vector<std::uint32_t> inputs;  ///< in the order of the factor's rows
  CorrelationFactor factor;
  /// Null for an input that is normal or part of a multivariate t.
  std::vector<std::shared_ptr<const NormalScoreMap>> maps;
};

struct JointDistributions {
  std::vector<JointGroup> groups;
  std::vector<std::string> warnings;
};

/// Throws InputError for correlations that no joint distribution has.
JointDistributions joint_distributions(const Graph& graph);

inline bool in_multivariate_t(const Input& input) {
  return input.dof_group != kNone && input.drawn.shape() == Distribution::Shape::student;
}

}  // namespace gumshoe::engine
