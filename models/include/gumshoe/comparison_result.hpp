#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "gumshoe/comparison_method.hpp"
#include "gumshoe/result.hpp"

// Loops, laboratories and entries come in the order in which the table first has them.
namespace gumshoe {

/// A degree of equivalence (DoE), as the CIPM MRA defines it: d = result − reference, and its
/// expanded uncertainty. Every covariance is carried, so a result inside a weighted mean has
/// u²(d) = uᵢ² − u²(y), and one outside it uᵢ² + u²(y).
struct Equivalence {
  std::optional<double> d;
  /// The GUM's, or the Monte Carlo one where a median leaves none; empty if that has no variance
  /// (a result with ν ≤ 2). It follows Comparison::use_scatter.
  std::optional<double> u;
  std::optional<double> en;  ///< Eₙ = d/U, which fails beyond ±1; empty where U is zero
  /// Always as propagated. Where use_scatter replaces its u, it has no verdict.
  QuantityResult quantity;
  /// U = 2u. Where there is no variance, half the width of the Monte Carlo coverage interval. Of a
  /// posterior, the half-width that holds 95 %.
  std::optional<double> expanded;
  /// The laboratory's own U that would give |Eₙ| = 1 with the weights held: the root of
  /// U²(lab) + (d² − U²)/c², where c = ∂d/∂(its result). It is U(lab) where |Eₙ| ≤ 1, and empty
  /// where d does not depend on the result.
  std::optional<double> expanded_needed;
};

/// d(first) − d(second), with the members of Equivalence. Within one loop the reference cancels,
/// which leaves u² = uᵢ² + uⱼ² − 2·cov(xᵢ, xⱼ), and 2τ² where τ is estimated.
struct BilateralEquivalence {
  std::size_t first = 0;  ///< into the list of laboratories
  std::size_t second = 0;
  std::optional<double> d;
  std::optional<double> u;
  std::optional<double> en;
  std::optional<double> u_without_tau;
  std::shared_ptr<const QuantityResult> quantity;  ///< null unless validated by Monte Carlo
  std::optional<double> expanded;
};

/// The line through the pilot's m corrected readings, by ordinary least squares (JCGM 100, H.3).
/// It is fitted whenever m ≥ 3 have dates; s has ν = m − 2.
struct DriftLine {
  bool applied = false;
  double intercept = 0;  ///< at day zero
  double u_intercept = 0;
  double slope = 0;  ///< per day
  double u_slope = 0;
  double s = 0;  ///< of the residuals
  double dof = 0;
  std::optional<double> t;  ///< slope/u; empty if the readings lie exactly on the line
  std::optional<double> p;  ///< two-sided
  double mean_day = 0;      ///< the date that results and the reference are moved to
};

struct PilotReading {
  std::optional<double> day;
  double value = 0;
  double corrected = 0;          ///< for the influence quantities
  std::optional<double> fitted;  ///< what LoopResult::fit gives for that
};

struct FittedParameter {
  /// "intercept" (at day zero) and "slope" (per day), or "limit", "amplitude" and "settling time"
  /// (in days); then the name of each influence.
  std::string name;
  double value = 0;
  double u = 0;
};

/// The joint fit to the pilot's readings, on one side of any change of drift.
struct FittedPeriod {
  std::optional<double> from_day;  ///< empty for the first
  std::size_t readings = 0;
  double s = 0;  ///< of the residuals
  double dof = 0;
  std::vector<FittedParameter> parameters;
};

/// The slope of the included results against a condition, by generalised least squares with one
/// value for each loop. Its u is widened by the Birge ratio of the residuals, if that is over 1.
struct InfluenceTest {
  std::string influence;
  double slope = 0;
  double u = 0;
  double p = 1;  ///< two-sided
};

/// The uncertainty of a reference value that is not the propagated one.
struct ReplacedUncertainty {
  double u = 0;
  double expanded = 0;                ///< U = 2u, or the half-width that holds 95 % of a posterior
  std::optional<double> at_coverage;  ///< the half-width at RunOptions::coverage
};

/// Of Reference::bayes and bayes_laplace.
struct Posterior {
  Interval interval;  ///< of μ, with equal tails, at RunOptions::coverage
  double tau_mean = 0;
  double tau_median = 0;  ///< also ComparisonResult::tau
};

struct LoopResult {
  std::string loop;
  QuantityResult reference;
  /// u·R_B for a weighted mean (with τ in both, where there is one), s/√n for a mean, and
  /// 1.858·MAD/√(n − 1) for a median.
  std::optional<double> u_scatter;
  std::optional<double> scatter_dof;
  std::optional<double> scatter_k;  ///< Student's, at the run's coverage probability
  std::size_t included = 0;
  std::optional<double> instability;  ///< s
  double instability_dof = kInfiniteDof;
  std::optional<DriftLine> drift;
  std::vector<PilotReading> pilot_readings;
  std::vector<FittedPeriod> fit;  ///< in place of `drift`, where the standard asks for it
  /// To be reported in place of `reference`'s: by scatter, by Knapp–Hartung, of a posterior, or of
  /// a power-moderated mean where that is below the propagated one.
  std::optional<ReplacedUncertainty> replaced;
  std::optional<Posterior> posterior;
  /// What the estimator used: "cutoff"; "s", "S" and "alpha"; "tau_prior" and "sigma_prior".
  std::map<std::string, double> parameters;
};

/// One laboratory's result in one loop, as it enters the evaluation.
struct EntryResult {
  std::string lab;
  std::string loop;
  std::size_t readings = 1;
  std::optional<double> day;
  double reported = 0;    ///< the pilot's mean, if it repeats
  double u_lab = 0;       ///< the laboratory's own uncertainty of that
  double correction = 0;  ///< ε
  double u_correction = 0;
  double drift = 0;  ///< slope·(day − mean day)
  double u_instability = 0;
  double value = 0;  ///< reported − ε − drift
  double u = 0;      ///< of value, with everything but τ
  double dof = kInfiniteDof;
  bool included = true;
  std::optional<double> weight;  ///< in its own loop's reference; empty for a median
  Estimate p_excluded;           ///< by the rule, in the procedure simulation
};

/// The scatter of results about their least-squares mean y, with the stated variances:
/// χ² = Σ(xᵢ − y)²/uᵢ², or rᵀV⁻¹r for correlated residuals r. The test fails if p < significance.
/// p takes every uᵢ as exactly known, so with few degrees of freedom it is too small: use p_mc.
struct Consistency {
  double chi2 = 0;
  std::size_t dof = 0;  ///< results − loops
  double p = 1;         ///< the chance of a larger χ²
  double birge = 0;     ///< R_B = √(χ²/ν)
  /// The chance of a larger R_B in the procedure simulation, with no τ and no bias.
  Estimate p_mc;
  Estimate p_mc_with_tau;
  Histogram birge_histogram;  ///< of the trials behind p_mc; empty in initial_consistency
};

struct LabResult {
  std::string lab;
  bool included = true;  ///< in at least one loop
  /// With τ. The pilot's loops merge by their weighted mean with covariance.
  Equivalence doe;
  /// Where τ is estimated: without it in the laboratory's own uncertainty. The reference keeps it.
  std::optional<Equivalence> doe_without_tau;
  std::vector<std::size_t> entries;  ///< into ComparisonResult::entries
  /// For a pilot in several loops: whether its DoEs there agree, before they are merged. With two
  /// loops, `birge` is z = |d_A − d_B|/u(d_A − d_B). It is not simulated.
  std::optional<Consistency> loops_agreement;
  /// With Comparison::leave_one_out: against the reference of the others, with their τ. Other
  /// exclusions stay. It has Monte Carlo figures only where there is no formula.
  std::optional<Equivalence> doe_left_out;
};

struct ProcedureReference {
  std::string loop;
  Estimate bias;  ///< the mean error of the reference
  Estimate u;     ///< its real spread
  /// The formula's u before any exclusion by the rule. Empty for a median.
  std::optional<double> u_formula;
  /// The share of trials in which reference ± k·u holds the true value, with the u that the
  /// comparison reports. It is one of the next two, and should be RunOptions::coverage.
  Estimate coverage;
  /// k is Student's, for each trial's Welch–Satterthwaite ν. For a median each trial finds its u by
  /// Monte Carlo, and k is the normal one; with use_scatter that is left out.
  Estimate coverage_propagated;
  Estimate coverage_scatter;  ///< with u_scatter, and Student's k for its ν
  QuantityResult error;       ///< the whole distribution, without GUM figures
};

/// Every laboratory drawn around one true value, and the whole evaluation repeated in each trial.
struct ProcedureResult {
  Estimate p_any_exclusion;
  /// That the χ² test fails before the rule acts: its real size, or with a bias or τ its power.
  Estimate p_inconsistent;
  std::vector<ProcedureReference> references;
  SimulationRecord simulation;
  bool trials_limited = false;  ///< it is slow and ran fewer trials; a warning says so too
};

/// What the comparison gives in one loop with another reference, and its other settings kept.
struct Alternative {
  Reference reference = Reference::weighted_mean;
  std::string loop;
  double value = 0;
  std::optional<double> u;
  std::optional<double> expanded;
  std::optional<double> tau;
  Estimate coverage;                    ///< as ProcedureReference::coverage, with SideBySide::tau
  std::vector<std::string> discrepant;  ///< the laboratories with |Eₙ| > 1
};

/// Every reference that is estimated from the results, each simulated under one model of the
/// truth: Gaussian errors with the stated covariance, and Gaussian effects.
struct SideBySide {
  double tau = 0;  ///< of those effects: Mandel–Paule's for the included results, or true_tau
  std::vector<Alternative> alternatives;
  std::vector<std::pair<Reference, std::string>> refused;  ///< each with the reason
};

struct ComparisonResult {
  std::string name;
  std::vector<LoopResult> loops;
  std::vector<EntryResult> entries;
  std::vector<LabResult> labs;
  /// Of the labs' DoEs, row by row. Empty for a median and for Bilateral::none.
  std::vector<std::vector<double>> doe_covariance;
  std::vector<BilateralEquivalence> bilateral;  ///< every pair once, first < second

  std::optional<Consistency> consistency;          ///< of the included results
  std::optional<Consistency> initial_consistency;  ///< before the rule acted
  std::optional<double> tau;          ///< ≥ 0; empty unless the reference estimates it
  std::vector<Exclusion> exclusions;  ///< in order
  /// The same, unless exclusions were frozen: then what the rule would have made of them.
  std::vector<Exclusion> unfrozen_exclusions;

  std::optional<ProcedureResult> procedure;
  std::vector<SimulationRecord> simulations;
  std::vector<std::string> warnings;
  std::vector<InfluenceTest> influence_tests;
  std::optional<SideBySide> side_by_side;
};

}  // namespace gumshoe
