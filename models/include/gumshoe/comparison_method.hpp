#pragma once

#include <cstddef>
#include <optional>
#include <string>

// How the reference value of a comparison is found. The n included laboratories report xᵢ with
// standard uncertainties uᵢ. The formulas are written for independent results in one loop; with
// correlations or several loops, each weighted mean becomes generalised least squares.
// docs/methods-comparisons.md has the general forms and the sources.
namespace gumshoe {

enum class Reference {
  /// y = Σwᵢxᵢ with wᵢ = u²(y)/uᵢ² and u²(y) = 1/Σuᵢ⁻² (Cox, Metrologia 39 (2002) 589, procedure
  /// A). u(y) holds only for results that pass the χ² test. n ≥ 2.
  weighted_mean,
  /// y = Σxᵢ/n, with u²(y) = Σuᵢ²/n². For stated uncertainties that are not trusted as weights.
  mean,
  /// The middle result, or the mean of the middle two (Cox's procedure B). Fewer than half of the
  /// results cannot carry it away. It has no derivative, so every u comes from Monte Carlo.
  median,
  /// The random-effects mean: the weighted mean with uᵢ² + τ² for each variance, where τ is the
  /// standard deviation of errors that the laboratories have not stated. With aᵢ = 1/uᵢ²,
  /// τ² = max(0, χ² − (n − 1))/(Σaᵢ − Σaᵢ²/Σaᵢ) (DerSimonian and Laird, 1986). τ is taken as known,
  /// so for few laboratories the interval covers less than it says.
  dersimonian_laird,
  /// The same, with the τ at which Σ(xᵢ − y)²/(uᵢ² + τ²) = n − 1 (Paule and Mandel, 1982).
  mandel_paule,
  /// The same, with the τ that maximises the restricted likelihood of Gaussian results.
  reml,
  /// The result of Comparison::pilot. There is no exclusion rule and no procedure simulation.
  pilot,
  /// LoopStatement::reference, independent of the results. Likewise, and n ≥ 1.
  given
};
/// Every value up to this one has its definition in models/estimators/.
inline constexpr Reference kLastReference = Reference::given;

/// An excluded result stays out of the reference, and still gets its degree of equivalence. Every
/// rule also drops sound results at times: ProcedureResult says how often, and at what cost.
enum class ExclusionRule {
  none,
  /// Drops the result with the largest |Eₙ| = |d|/2u(d) > 1, evaluates again, and repeats. It
  /// leaves each loop two results.
  en,
  /// Drops, in one pass, each result with |xᵢ − median| > mad_factor·1.4826·MAD, where
  /// MAD = median|xᵢ − median|. It does not look at the uᵢ.
  mad,
  /// Keeps the most results that together pass the χ² test, and of several such sets the one with
  /// the least χ² (Cox, Metrologia 44 (2007) 187). It leaves each loop two results.
  largest_consistent_subset
};
/// Every value up to this one has its definition in models/exclusion/.
inline constexpr ExclusionRule kLastExclusionRule = ExclusionRule::largest_consistent_subset;

struct Exclusion {
  /// Measurement::include, or the rule of that name.
  enum class Reason { include_column, en, mad, largest_consistent_subset };

  std::string lab;
  std::string loop;
  Reason reason = Reason::include_column;
  /// The round of the rule, from 1; 0 for the include column. Only `en` has several rounds.
  std::size_t round = 0;
  /// en: Eₙ in that round. mad: the signed distance from the median, in units of 1.4826·MAD.
  std::optional<double> statistic;
};

}  // namespace gumshoe
