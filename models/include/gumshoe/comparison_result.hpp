#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gumshoe/result.hpp"

// Loops, laboratories and entries come in the order in which the table first has them.
namespace gumshoe {

/// A degree of equivalence. d and u are the figures to report: the GUM's, or the Monte Carlo mean
/// and u where a median leaves no GUM uncertainty. Only u follows Comparison::use_scatter.
struct Equivalence {
  std::optional<double> d;
  std::optional<double> u;
  std::optional<double> en;  ///< d/2u; empty where u is zero
  QuantityResult quantity;
};

/// d(first) − d(second).
struct BilateralEquivalence {
  std::size_t first = 0;  ///< into the list of laboratories
  std::size_t second = 0;
  std::optional<double> d;
  std::optional<double> u;
  std::optional<double> en;
  std::optional<double> u_without_tau;
  std::shared_ptr<const QuantityResult> quantity;  ///< null unless validated by Monte Carlo
};

/// The line through the pilot's corrected readings, fitted whenever three or more have dates.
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
  double corrected = 0;  ///< for the influence quantities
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

struct LabResult {
  std::string lab;
  bool included = true;  ///< in at least one loop
  /// With τ. The pilot's loops merge by their weighted mean with covariance.
  Equivalence doe;
  /// Where τ is estimated: without it in the laboratory's own uncertainty. The reference keeps it.
  std::optional<Equivalence> doe_without_tau;
  std::vector<std::size_t> entries;  ///< into ComparisonResult::entries
};

struct Exclusion {
  enum class Reason { include_column, en, mad, largest_consistent_subset };

  std::string lab;
  std::string loop;
  Reason reason = Reason::include_column;
  /// The round of the rule, from 1; 0 for the include column. Only `en` has several rounds.
  std::size_t round = 0;
  /// en: Eₙ in that round. mad: the signed distance from the median, in units of 1.4826·MAD.
  std::optional<double> statistic;
};

/// The scatter of results about their least-squares mean, with the stated variances.
struct Consistency {
  double chi2 = 0;
  std::size_t dof = 0;
  double p = 1;
  double birge = 0;  ///< R_B = √(χ²/ν)
  /// The chance of a larger R_B in the procedure simulation, with no τ and no bias.
  Estimate p_mc;
  Estimate p_mc_with_tau;
  Histogram birge_histogram;  ///< of the trials behind p_mc; empty in initial_consistency
};

struct ProcedureReference {
  std::string loop;
  Estimate bias;  ///< the mean error of the reference
  Estimate u;     ///< its real spread
  /// The formula's u before any exclusion by the rule. Empty for a median.
  std::optional<double> u_formula;
  /// Of the interval that the comparison uses: by scatter for use_scatter or a median.
  Estimate coverage;
  Estimate coverage_propagated;
  Estimate coverage_scatter;
  QuantityResult error;  ///< the whole distribution, without GUM figures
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
  std::optional<double> tau;
  std::vector<Exclusion> exclusions;  ///< in order
  /// The same, unless exclusions were frozen: then what the rule would have made of them.
  std::vector<Exclusion> unfrozen_exclusions;

  std::optional<ProcedureResult> procedure;
  std::vector<SimulationRecord> simulations;
  std::vector<std::string> warnings;
};

}  // namespace gumshoe
