#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/distributions/copula.hpp"
#include "engine/graph/graph.hpp"

namespace gumshoe::engine {

/// L with L·Lᵀ equal to a correlation matrix whose rows are taken in `order`.
struct CorrelationFactor {
  std::vector<std::size_t> order;
  std::size_t rank = 0;
  std::vector<std::vector<double>> rows;  ///< row i has min(i + 1, rank) entries
};

/// Cholesky with pivoting, so singular matrices factor exactly.
/// Empty if the matrix is not positive semi-definite.
std::optional<CorrelationFactor> factor_correlations(std::vector<std::vector<double>> matrix,
                                                     double least_pivot = 0);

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
