#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"

// The link of a regional comparison to a CIPM one, at one measurement point. Each linking
// laboratory estimates it as ℓₖ = d(CIPM) − d(regional), and a linked DoE is d(regional) + ℓ.
// Both comparisons and the link are one graph, so every covariance is carried.
namespace gumshoe {

/// Each laboratory is taken to have an effect of its own, and the CIPM reference stays as it is.
enum class LinkMethod {
  /// ℓ = Σgₖℓₖ with g = V⁻¹1/(1ᵀV⁻¹1), where V is the covariance of the ℓₖ. If the χ² test fails,
  /// each ℓₖ gets the least equal variance that makes it pass, and g is found again (the report of
  /// EURAMET.EM-K5.2018, 5.7).
  full_covariance,
  /// The mean of the ℓₖ with weights 1/u²(ℓₖ), as in the link of EUROMET.EM-K8 to CCEM-K8. Nothing
  /// is added if χ² fails: see Link::external_uncertainty.
  weighted_differences,
  /// The ℓₖ of the regional pilot, as in CCEM-K8.1. No test can show that it has changed.
  through_pilot,
  /// The mean of the linking laboratories' CIPM DoEs less that of their regional ones, each with
  /// weights 1/u²(result), as in the link of EUROMET.M.P-K4 to CCM.P-K7.
  difference_of_means,
  /// Link::given. It is taken as independent of the results, which a real link is not.
  given
};

/// How the two travelling standards are related.
enum class LinkForm {
  difference,
  /// By a factor f. Each linking laboratory estimates ℓ = ln f by ℓₖ = ln(x(CIPM)/y(regional)), and
  /// the method combines those. A linked DoE is f·y − KCRV, in the CIPM comparison's unit, and the
  /// linked reference KCRV/f. It needs both comparisons, each of one loop and of positive values.
  ratio
};

/// One row of a published table of equivalence.
struct PublishedEquivalence {
  std::string lab;
  double d = 0;
  double u = 0;         ///< the standard uncertainty of d
  bool include = true;  ///< the result was in the reference
  /// How far rounding may have moved each of the two.
  double d_rounding = 0;
  double u_rounding = 0;
  std::string place;
};

/// A CIPM comparison of which only the DoEs are known. Its reference value, the KCRV, must be a
/// weighted mean of independent results. One that was in it then has u² = u²(d) + u²(KCRV) and the
/// weight u²(KCRV)/u², and any other u² = u²(d) − u²(KCRV). Laboratories that are not listed make
/// up the rest of the KCRV's variance, so the linking ones are enough.
struct PublishedComparison {
  std::vector<PublishedEquivalence> does;
  double reference_u = 0;
  /// Weights that sum to more than 1 are refused unless rounding explains that. If it does,
  /// u(KCRV) is lowered until they sum to 1.
  double reference_u_rounding = 0;
  std::optional<double> reference_value;  ///< only a ratio needs it
  std::string place;                      ///< of reference_u
};

/// An ℓₖ with a budget of its own, taken as independent of both comparisons.
struct StatedDifference {
  std::string lab;
  /// Without them, the laboratory's DoEs in the two comparisons.
  std::optional<double> d_cipm;
  std::optional<double> d_regional;
  std::vector<Component> budget;
  std::string place;
};

struct Link {
  std::string name;  ///< of the point, for messages
  /// A given link needs no CIPM comparison, and stated differences need neither.
  std::optional<Comparison> cipm;
  std::optional<Comparison> regional;

  LinkMethod method = LinkMethod::full_covariance;
  std::optional<Distribution> given;          ///< ℓ, for LinkMethod::given
  std::vector<StatedDifference> differences;  ///< for LinkMethod::weighted_differences

  std::vector<std::string> linking_labs;  ///< empty: every laboratory that is in both
  std::vector<std::string> left_out;      ///< laboratories in both that do not link
  /// Between a laboratory's own errors in the two comparisons, 0 ≤ r ≤ 1. Required when the ℓₖ
  /// come from the comparisons. It holds for every laboratory that is in both, whose two results
  /// then differ by u² + u′² − 2r·u·u′ in variance. Too high an r understates u(ℓ).
  std::optional<double> lab_correlation;
  /// Budget components of these names are the same error in both comparisons (r = 1), whatever
  /// lab_correlation says of the rest.
  std::vector<std::string> common_components;

  bool apply = true;  ///< false: ℓ is only tested, and linked DoEs are the regional ones
  bool link_uncertainty = true;  ///< false: linked DoEs take ℓ as exact
  bool keep_cipm_doe = false;    ///< a linking laboratory's linked DoE is its CIPM one
  double significance = 0.05;    ///< of the χ² test and the t-tests; 10⁻¹² to 0.5
  /// The ratio whose chance of being exceeded is wanted; the observed R_B without it.
  std::optional<double> birge_threshold;
  Bilateral bilateral = Bilateral::automatic;  ///< across the two comparisons
  /// ℓ and every linked figure carry the external uncertainty u·R_B, where that is the larger.
  bool external_uncertainty = false;

  std::optional<PublishedComparison> published;  ///< in place of `cipm`
  LinkForm form = LinkForm::difference;
  /// For these laboratories, in place of lab_correlation. One that has neither gets 0, and cannot
  /// link. A name that is not in both comparisons is passed over.
  std::map<std::string, double> lab_correlations;
  /// What the procedure simulation draws, where that differs from what is stated.
  std::optional<double> true_lab_correlation;
  std::map<std::string, double> true_lab_correlations;
  bool procedure = true;            ///< false skips the link's procedure simulation
  bool against_correlation = true;  ///< false leaves LinkResult::against_correlation empty
  std::string regional_name;        ///< for messages, where there are several
  std::string regional_place;
};

struct LinkingLab {
  std::string lab;
  double d_cipm = 0;
  double d_regional = 0;
  double difference = 0;    ///< ℓₖ
  std::optional<double> u;  ///< of ℓₖ, before u_added
  double dof = kInfiniteDof;
  std::optional<double> weight;  ///< empty for a difference of means, which has two
  /// Of the difference of its two results, without the references. Empty for a stated difference.
  std::optional<double> u_transfer;
  double transfer_dof = kInfiniteDof;
};

/// Whether ℓ differs from zero, by Student's t. A link need not be zero to be sound.
struct TTest {
  double t = 0;  ///< |ℓ|/u
  double dof = kInfiniteDof;
  double p = 1;  ///< two-sided
};

/// P(R_B > threshold) when all linking laboratories estimate the same ℓ.
struct BirgeProbability {
  double threshold = 0;
  double analytic = 1;  ///< from the χ² distribution
  Estimate gaussian;    ///< the same by simulation: Gaussian errors, uncertainties known
  /// Gaussian errors, with each variance drawn again from its ν and the weights with it. This is
  /// the significance.
  Estimate redrawn;
  /// Each component drawn from its own distribution, with the weights frozen: the state of
  /// knowledge of JCGM 101, and no significance.
  Estimate student;
};

/// The shares of trials in which value ± k·u holds the true value. Each trial finds its own u; k is
/// that of the reported figure. They should be RunOptions::coverage.
struct LinkCoverage {
  Estimate link;
  std::vector<Estimate> linked_references;
  std::vector<Estimate> linked_does;
};

/// Both comparisons drawn together around their true values, with the exclusions, the references,
/// the χ² test and the link worked out again in each trial.
struct LinkProcedure {
  LinkCoverage coverage;  ///< at the true r
  /// At a true r of 0, while the evaluation keeps the stated one. Empty for stated differences.
  std::optional<LinkCoverage> if_uncorrelated;
  SimulationRecord simulation;
  /// A reference has no derivative, so each trial takes its large-sample u, not a Monte Carlo one.
  bool approximate = false;
};

/// What one r, for all laboratories, does to the link.
struct CorrelationCase {
  double r = 0;
  /// U = 2u if this r were stated. Empty where that has no formula or no answer.
  std::optional<double> link_expanded;
  std::optional<double> reference_expanded;  ///< of the first loop
  /// Of the intervals as they are stated, if this r is the true one. From a short simulation.
  LinkCoverage coverage;
};

struct LinkResult {
  std::string name;
  /// Their warnings and simulations are listed below, not in them.
  std::optional<ComparisonResult> cipm;
  std::optional<ComparisonResult> regional;

  QuantityResult link;  ///< its u is the internal one, with u_added and u_excess
  bool applied = true;
  std::vector<LinkingLab> linking_labs;
  std::optional<double> mean_cipm;  ///< for a difference of means
  std::optional<double> mean_regional;

  /// These need two linking laboratories, and come before u_added. p_mc is the redrawn probability
  /// at the observed ratio.
  std::optional<Consistency> consistency;
  std::optional<BirgeProbability> birge_probability;
  std::optional<double> u_external;  ///< u·R_B
  std::optional<double> u_added;     ///< to each ℓₖ, by the full-covariance method
  std::optional<TTest> t_internal;
  std::optional<TTest> t_external;

  std::vector<QuantityResult> linked_references;  ///< reference − ℓ, for each regional loop
  std::vector<Equivalence> linked_does;           ///< for each regional laboratory
  /// `first` is a regional laboratory, with its linked DoE, and `second` another CIPM one.
  std::vector<BilateralEquivalence> bilateral;

  std::vector<SimulationRecord> simulations;
  std::vector<std::string> warnings;
  /// With Link::external_uncertainty: the Gaussian error that brings u(ℓ) up to u_external, or 0.
  std::optional<double> u_excess;

  /// For a ratio: f. The link, the ℓₖ and their uncertainties are then those of ln f.
  std::optional<double> factor;
  std::optional<LinkProcedure> procedure;  ///< empty for a given link
  std::vector<CorrelationCase> against_correlation;
  /// Every pair of the one table of equivalence, whose rows are the CIPM laboratories and then the
  /// regional ones with their linked DoEs. Empty for Bilateral::none.
  std::vector<BilateralEquivalence> equivalence_pairs;
};

/// Throws every InputError that evaluate() would, without sampling.
void check(const Link& link);

/// Throws InputError before any sampling, or RunError.
LinkResult evaluate(const Link& link, const RunOptions& options = {});

}  // namespace gumshoe
