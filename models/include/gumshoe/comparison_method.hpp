#pragma once

#include <cstddef>
#include <map>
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
  given,
  /// y = Σwᵢxᵢ with wᵢ = u²(y)/vᵢ and u²(y) = 1/Σvᵢ⁻¹, where vᵢ = (uᵢ² + s²)^(α/2)·S^(2−α) and
  /// α = 2 − 3/n. s is Mandel–Paule's τ, and S² the larger of the results' sample variance and n
  /// times that mean's variance (Pommé and Keightley, Metrologia 52 (2015) S200). s does not join
  /// the laboratories' own uncertainties: u²(d) = (1 − 2wᵢ)uᵢ² + u²(y). For independent results.
  power_moderated,
  /// The mean with weights 1/max(uᵢ, c)², and the stated uᵢ propagated through them. No laboratory
  /// gains weight by a uᵢ below the cut-off c: see ReferenceSettings::cutoff.
  cutoff_mean,
  /// The result at which the weights 1/uᵢ², summed from below, pass half of their total. Where they
  /// make exactly half, the mean of that result and the next. Every u comes from Monte Carlo.
  weighted_median,
  /// The mixture of the laboratories' distributions: y = Σwᵢxᵢ and u²(y) = Σwᵢ(uᵢ² + (xᵢ − y)²),
  /// which does not fall as n grows. A degree of equivalence takes an independent draw of it. For
  /// independent results in one loop, and not for a link.
  linear_pool,
  /// The posterior mean of μ, where xᵢ ~ N(μ, τ² + σᵢ²) and νᵢuᵢ²/σᵢ² ~ χ²(νᵢ), by quadrature. A
  /// degree of equivalence has the spread of μ − √(τ² + σᵢ²)·Z over the posterior, and each U is
  /// the half-width that holds 95 %. For n ≥ 3 independent results in one loop, and not for a link.
  bayes,
  /// The same with Laplace effects of standard deviation τ, which far results move less.
  bayes_laplace
};
/// Every value up to this one has its definition in models/estimators/.
inline constexpr Reference kLastReference = Reference::bayes_laplace;

/// The prior of μ.
enum class MeanPrior {
  flat,
  /// Student's t with ν = 3, about the results' mean and with their standard deviation, as in the
  /// NIST Decision Tree. It uses the results twice, and so narrows the interval.
  decision_tree
};

/// Each serves the references that it names. Widths are positive, and in the unit of the results.
/// Their defaults come from the results, so that no figure depends on the unit.
struct ReferenceSettings {
  /// cutoff_mean: c. By default, the mean of the uᵢ that do not exceed their median.
  std::optional<double> cutoff;
  /// bayes: the median of τ's half-Cauchy prior. By default 1.4826·median|xᵢ − median x|, or the
  /// median uᵢ if that is zero.
  std::optional<double> tau_prior;
  /// bayes: the same for each σᵢ with finite ν. By default the median uᵢ.
  std::optional<double> sigma_prior;
  MeanPrior mean_prior = MeanPrior::flat;
  /// linear_pool: positive, by laboratory, in any proportion. One that is not named has 1.
  std::map<std::string, double> pool_weights;
};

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
