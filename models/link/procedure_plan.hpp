#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/comparison/comparison_graph.hpp"
#include "models/link/estimates.hpp"
#include "models/link/shared_errors.hpp"
#include "models/link/triangular_factor.hpp"

namespace gumshoe::models {

/// What stays the same in every trial of a link.
///
/// Every true value is zero, so a result is its error, in a unit near its uncertainty. The errors
/// of the regional comparison come first. Those that are no result (of a given reference, of
/// laboratories that are not listed, of a stated difference) come last on their side.
struct LinkProcedurePlan {
  struct Side {
    /// Of the side's first errors. Without it the references have `fixed_weights`.
    std::optional<Plan> evaluation;
    Matrix fixed_weights;  ///< [loop][error of this side]
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t first_reference = 0;
    std::size_t references = 0;
    double unit = 1;
    double true_value = 0;  ///< for a ratio: what the errors are errors of
  };

  struct Error {
    std::string name;
    double bias = 0;
    bool has_tau = false;  ///< the side's τ² joins its variance
    /// The parts of its variance that are drawn again, each times one of the `estimates`.
    std::vector<SparseEntry> estimated;
  };

  /// An error less a reference.
  struct Term {
    std::size_t error;
    std::size_t reference;  ///< `references` for none
  };

  /// A DoE. It has several terms for a pilot in several loops, merged by least squares.
  struct Doe {
    std::size_t first_term;
    std::size_t terms;
    std::vector<std::size_t> slots;  ///< in `covariance`, of every two of its errors
  };

  /// ℓₖ, as indices into `does`. A stated difference has no regional one.
  struct Difference {
    std::size_t cipm;
    std::optional<std::size_t> regional;
  };

  struct LinkedDoe {
    std::size_t doe;
    bool linked;  ///< false for a CIPM DoE that is kept
    double k;
  };

  /// Off the diagonal, in both orders.
  struct Covariance {
    std::size_t row;
    std::size_t column;
    std::size_t slot;
  };

  /// The errors at one true r, as L·z with independent normal z. L is lower triangular, so the
  /// regional errors are the same at every r, and are evaluated once.
  struct Draw {
    SparseRows factor;
  };

  [[nodiscard]] std::size_t size() const { return errors.size(); }
  /// The link, each linked reference and each linked DoE.
  [[nodiscard]] std::size_t figures() const { return 1 + reference_k.size() + linked_does.size(); }

  Side regional;
  Side cipm;
  std::size_t references = 0;
  std::vector<Error> errors;
  std::vector<std::pair<std::string, double>> estimates;  ///< of variance: name and ν

  /// As stated: each error's variance, then a zero, then the other entries that are not zero.
  std::vector<double> covariance;
  std::vector<Covariance> off_diagonal;  ///< by row
  std::vector<std::size_t> row_begin;    ///< in off_diagonal, and one more for the end

  std::vector<Term> terms;  ///< those of the linking laboratories first
  std::size_t linking_terms = 0;
  std::vector<std::size_t> linking_slots;  ///< as Doe::slots, for every two of those
  std::vector<Doe> does;
  std::vector<Difference> differences;

  LinkMethod method = LinkMethod::full_covariance;
  bool ratio = false;
  bool apply = true;
  bool link_uncertainty = true;
  bool external_uncertainty = false;
  double dof = 0;  ///< of the χ² of the ℓₖ
  double critical_chi2 = 0;
  double typical_variance = 1;  ///< of an ℓₖ, for what counts as zero

  double link_k = 0;
  std::vector<double> reference_k;
  std::vector<LinkedDoe> linked_does;

  std::optional<std::uint64_t> most_trials;
  bool approximate = false;
  /// Empty if the simulation would take too long.
  std::optional<Draw> true_draw;
  std::optional<Draw> uncorrelated_draw;
  /// For each r of the figure; no draw where the errors cannot have it.
  std::vector<std::pair<double, std::optional<Draw>>> draws_against_r;
};

/// A link whose figures are known, but whose comparisons have not finished.
struct LinkParts {
  const Link& link;
  const Basis& basis;
  ComparisonGraph* cipm;
  ComparisonGraph* regional;
  const LinkEstimates& estimates;
  const std::vector<SharedError>& shared_errors;
  const LinkResult& result;
  std::vector<std::optional<std::size_t>> kept_from_cipm;  ///< for each regional laboratory
};

/// Throws InputError for true correlations that no errors can have.
LinkProcedurePlan plan_link_procedure(const LinkParts& parts, double coverage,
                                      const Refuser& refuse);

}  // namespace gumshoe::models
