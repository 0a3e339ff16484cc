#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "models/common.hpp"
#include "models/estimators/estimator.hpp"
#include "models/exclusion/rule.hpp"

namespace gumshoe::models {

/// A rule takes no result from a loop that has only so many left: of two, neither is the outlier.
constexpr std::size_t kLeastKept = 2;
/// Figures that differ by less are a tie, so that rounding, and with it the unit, decides nothing.
constexpr double kTie = 1e-9;
/// A variance with very few degrees of freedom can be drawn as nothing, and its weight as infinite.
constexpr double kLeastVarianceShare = 1e-10;

/// The part of a result's variance that rests on an estimate with finite degrees of freedom.
/// Results that name the same estimate share it.
struct EstimatedVariance {
  std::string estimate;
  double dof;
  double variance;
};

/// A result as the evaluation sees it.
struct Observation {
  std::string name;
  std::size_t loop = 0;
  double value = 0;
  double dof = kInfiniteDof;
  double bias = 0;
  std::vector<EstimatedVariance> estimated;
};

struct Method {
  const EstimatorDefinition* estimator = &definition_of(Reference::weighted_mean);
  const RuleDefinition* rule = &definition_of(ExclusionRule::none);
  bool only_if_inconsistent = false;
  bool use_scatter = false;
  double mad_factor = 0;
  double significance = 0.05;
  bool knapp_hartung = false;      ///< with use_scatter: never less than the propagated variance
  ReferenceSettings settings;      ///< in a plan, in units of its scale
  std::optional<double> true_tau;  ///< in the unit of the observations
};

/// Neighbouring results that correlations connect.
struct Block {
  std::size_t first;
  std::size_t size;
  std::size_t offset;  ///< of its matrix, row by row, among those of all blocks
};

struct LoopPlan {
  std::vector<std::size_t> members;
  std::size_t uncorrelated_begin = 0;  ///< its results that are in no block
  std::size_t uncorrelated_end = 0;
  double centre = 0;  ///< subtracted from its values, in their own unit
  /// Positions among the members to compare and swap, which sorts them.
  std::vector<std::pair<std::size_t, std::size_t>> network;
};

/// What stays the same in every trial of an evaluation.
///
/// Results are ordered by name, uncorrelated ones first, and are in units of `scale`: neither the
/// order of the table nor its unit reaches the arithmetic.
struct Plan {
  /// Of the `chosen` observations, which must leave no loop empty and outnumber the loops.
  Plan(const std::vector<Observation>& all, const Matrix& covariance,
       const std::vector<std::size_t>& chosen, std::size_t loop_count, const Method& how);

  [[nodiscard]] std::size_t size() const { return source.size(); }
  [[nodiscard]] std::size_t dof() const { return size() - loops.size(); }
  [[nodiscard]] std::size_t largest_block() const;
  /// A block whose covariance has no inverse, or null.
  [[nodiscard]] const Block* singular_block() const;
  /// Fills the tables of coverage factors, which only a simulation needs.
  void tabulate_coverage(double probability);

  Method method;
  double scale = 1;
  std::vector<std::size_t> source;  ///< each result's index among all observations
  std::vector<Observation> results;
  std::vector<double> variance;
  std::vector<LoopPlan> loops;
  std::size_t uncorrelated = 0;
  std::vector<Block> blocks;
  std::vector<double> correlation;    ///< the matrices of the blocks
  std::vector<double> critical_chi2;  ///< by degrees of freedom
  std::vector<std::size_t> redrawn;   ///< results whose variance changes from trial to trial

  std::optional<double> coverage;  ///< what the tables below are for
  std::vector<double> scatter_k;   ///< by degrees of freedom
  /// 1/k at equal steps of 1/ν from zero to most_inverse_dof; one value if every ν is infinite.
  std::vector<double> inverse_k;
  double most_inverse_dof = 0;
};

/// Indices that non-zero entries of the matrix connect, each group in the order of `chosen`.
std::vector<std::vector<std::size_t>> connected_groups(const Matrix& matrix,
                                                       const std::vector<std::size_t>& chosen);

}  // namespace gumshoe::models
