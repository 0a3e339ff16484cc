#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison_method.hpp"
#include "gumshoe/comparison_result.hpp"
#include "gumshoe/distribution.hpp"
#include "gumshoe/evaluate.hpp"

// A comparison at one measurement point:
//
//     Comparison comparison;
//     comparison.measurements = {{.lab = "A", .value = 34.3, .u = 1.03},
//                                {.lab = "B", .value = 32.9, .u = 0.69, .dof = 4},
//                                {.lab = "C", .value = 32.4, .u = 0.29}};
//     comparison.reference = Reference::mandel_paule;
//     const ComparisonResult result = evaluate(comparison);
//
// A `place`, such as "results.csv:12", is optional and opens the message of an error.
namespace gumshoe {

inline constexpr std::size_t kMostLabs = 2000;

/// One line of an uncertainty budget, in the unit of the result. Only the distribution's shape,
/// width and degrees of freedom count, not its value. The shape must be symmetric.
struct Component {
  std::string name;
  Distribution distribution;
};

/// What an influence quantity was during a measurement: rectangular(23.9, 0.2), say.
struct Condition {
  std::string influence;
  Distribution distribution;
};

/// One row of the results table. Only the pilot may have several.
struct Measurement {
  std::string lab;
  std::string loop;  ///< empty if there is one travelling standard
  double value = 0;
  double u = 0;                   ///< standard uncertainty, > 0; ignored if there is a budget
  double dof = kInfiniteDof;      ///< ≥ 0.2; u is then the scale of Student's t (JCGM 101, 6.4.9)
  std::vector<Component> budget;  ///< independent components, with different names
  std::optional<double> day;      ///< the date, in days from the origin of the drift line
  /// False keeps the result out of the reference. On some of the pilot's rows in a loop, it leaves
  /// those readings out altogether.
  bool include = true;
  std::vector<Condition> conditions;  ///< one for each influence
  bool corrected = false;  ///< the value is at the reference conditions; their u still counts
  double bias = 0;         ///< added to this result in the procedure simulation alone
  std::string place;
};

/// Each value is corrected by −ε, where ε = Σ coefficient·(condition − reference).
struct Influence {
  std::string name;
  double reference = 0;
  Distribution coefficient = Distribution::normal(0, 0);
  std::string loop;  ///< empty: every loop
};

/// An influence whose coefficient is fitted to the pilot's readings, together with any drift.
struct FittedInfluence {
  std::string name;
  double reference = 0;
};

enum class DriftShape {
  line,
  /// a + b·exp(−(t − t₁)/T) from the pilot's first reading at t₁, with T fitted too.
  exponential
};

/// What the instability of the standard is drawn from.
enum class Instability {
  gaussian,  ///< its standard deviation counts as known
  student,   ///< with the ν of the pilot's readings, as a separate component of each result
  pooled     ///< the same, but as one estimate that all results of the loop share
};

/// The standard deviation s of the pilot's m readings in a loop, about their mean or their line,
/// joins every result of that loop; the pilot's mean gets s/√m.
struct TravellingStandard {
  /// Moves every result along the pilot's line to the pilot's mean date. Needs m ≥ 3.
  bool drift = false;
  bool slope_uncertainty = true;  ///< false takes the fitted slope as exact
  Instability instability = Instability::gaussian;
  std::vector<Influence> influences;
  /// False gives each laboratory its own, independent error of each coefficient.
  bool shared_coefficients = true;
  /// Makes each result's u(ε) one component of the Welch–Satterthwaite formula, with this ν.
  std::optional<double> correction_dof;

  /// With any of the next three, one least-squares fit to the pilot's readings gives the drift and
  /// the coefficients, and s is that of its residuals (the report of CCEM-K8, II).
  std::vector<FittedInfluence> fitted_influences;
  DriftShape drift_shape = DriftShape::line;
  /// From this day on the standard has another line, other coefficients and another s. Results are
  /// moved to the pilot's mean in the period that has more readings, or else in the later one.
  std::optional<double> change_day;
  /// Conditions that the results are tested against, and not corrected for.
  std::vector<std::string> tested_influences;
};

/// What is stated of one loop, or of every loop if `loop` is empty.
struct LoopStatement {
  std::string loop;
  std::optional<double> instability;      ///< replaces s; zero switches it off
  std::optional<Distribution> reference;  ///< for Reference::given; exactly zero without it
};

/// Of two laboratories' own errors (JCGM 100, 5.2.2). Give −1 ≤ r ≤ 1 or the covariance r·u·u′.
/// All statements together must make a positive semi-definite matrix, and among the results in
/// the reference a definite one. r > u/u′ gives the less precise result a negative weight.
struct LabCorrelation {
  std::string first;
  std::string second;
  std::optional<double> r;
  std::optional<double> covariance;
  std::string place;
};

/// A standard uncertainty that is already part of each of these laboratories' u, and is the same
/// error in all: it gives each pair the covariance u² (JCGM 100, F.1.2.3). 0 ≤ u ≤ the least of
/// their own.
struct SharedTraceability {
  std::string name;
  std::vector<std::string> labs;
  double u = 0;
  std::string place;
};

/// What the correlation coefficient r of the pilot's errors holds between.
enum class LoopCovariance {
  means,    ///< its means in two loops have covariance r·ū_A·ū_B
  readings  ///< any two of its readings, so that the means have r·u²
};

/// How far bilateral degrees of equivalence are worked out.
enum class Bilateral {
  automatic,  ///< validated up to 40 laboratories, analytic beyond
  validated,  ///< by Monte Carlo too
  analytic,
  none
};

struct Comparison {
  std::string name;                       ///< of the point, for messages
  std::vector<Measurement> measurements;  ///< of 2 to kMostLabs laboratories, in one unit

  std::string pilot;
  /// Between the errors of the pilot's readings, 0 ≤ r ≤ 1. Required if it has several: the mean of
  /// m has ū² = u²(1 + (m − 1)r)/m.
  std::optional<double> lab_correlation;
  LoopCovariance loop_covariance = LoopCovariance::means;
  TravellingStandard standard;
  std::vector<LoopStatement> loops;
  /// In both, a laboratory with no result at this point is passed over.
  std::vector<LabCorrelation> correlations;
  std::vector<SharedTraceability> traceability;

  Reference reference = Reference::weighted_mean;
  /// The reference's u_scatter takes the place of its propagated u in u(d) and Eₙ. With few
  /// results it is itself uncertain: see LoopResult::scatter_k.
  bool use_scatter = false;

  ExclusionRule exclusion = ExclusionRule::none;
  bool exclude_only_if_inconsistent = false;  ///< apply the rule only when the χ² test fails
  double mad_factor = 2.5;                    ///< at least 1
  double significance = 0.05;  ///< of the χ² test and the slope's; 10⁻¹² to 0.5
  /// Applied in place of what the rule chooses: the `exclusions` of an earlier result.
  std::optional<std::vector<Exclusion>> frozen_exclusions;

  Bilateral bilateral = Bilateral::automatic;
  bool propagation = true;  ///< false leaves the Monte Carlo figures of the quantities empty
  bool procedure = true;    ///< false skips the procedure simulation
  /// The laboratories are simulated, so their values mean nothing: no scatter or consistency is
  /// observed, and the rule excludes only within the procedure simulation.
  bool simulated = false;

  ReferenceSettings reference_settings;
  /// As use_scatter, but with the larger of the two uncertainties (Knapp and Hartung). Its
  /// coverage factor is Student's for n − 1, which allows for τ being an estimate.
  bool knapp_hartung = false;
  bool leave_one_out = false;  ///< gives LabResult::doe_left_out, for up to 200 laboratories
  bool side_by_side = false;   ///< gives ComparisonResult::side_by_side
  /// The τ ≥ 0 that the procedure simulation draws, whatever the reference estimates.
  std::optional<double> true_tau;
};

/// Throws every InputError that evaluate() would, without sampling.
void check(const Comparison& comparison);

/// Throws InputError before any sampling, or RunError.
ComparisonResult evaluate(const Comparison& comparison, const RunOptions& options = {});

}  // namespace gumshoe
