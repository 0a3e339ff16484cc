#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/distribution.hpp"

// A figure that does not exist is an empty optional, and a warning says why.
namespace gumshoe {

struct Interval {
  double low = 0;
  double high = 0;
};

/// What one input adds to the uncertainty of an output (JCGM 100, 5.1.3).
struct BudgetLine {
  std::string input;
  Distribution distribution;
  std::optional<double> sensitivity;   ///< c = ∂y/∂x
  std::optional<double> contribution;  ///< |c|·u(x)
  std::optional<double> share;         ///< of u²(y), with half of each covariance; they sum to 1
};

/// The law of propagation of uncertainty (JCGM 100, 5.1.2, 5.2.2 and annex G). It takes the model
/// as linear around the estimates, and the output as Gaussian or Student. Validation tests both.
struct GumResult {
  /// y = f(x₁, …, x_N), at the estimates.
  std::optional<double> value;
  /// u²(y) = Σᵢⱼ cᵢ·cⱼ·rᵢⱼ·u(xᵢ)·u(xⱼ). Empty where a derivative is missing.
  std::optional<double> u;
  /// ν = u⁴(y) / Σ(cᵢ⁴·u⁴(xᵢ)/νᵢ), unrounded (Welch–Satterthwaite, G.4.1).
  double dof = kInfiniteDof;
  /// The coverage factor: Student's t for ν and the coverage probability (G.3).
  std::optional<double> k;
  /// y ± U, where U = k·u.
  std::optional<Interval> interval;
  /// With the second and third derivatives (the note to 5.1.2), and each input's skewness and
  /// kurtosis. For independent inputs only.
  std::optional<double> u_second_order;
  std::vector<BudgetLine> budget;
};

/// A Monte Carlo figure and its standard error: how far it would move with another seed.
struct Estimate {
  std::optional<double> value;
  std::optional<double> se;
};

struct IntervalEstimate {
  Estimate low;
  Estimate high;
};

/// Equal bins over the bulk of a distribution, for display.
struct Histogram {
  Interval range;
  std::vector<double> probability;
};

/// What an input adds to the variance of an output, however far from linear the model is: Sobol's
/// indices, as parts of that variance. For a linear model both are the GUM's share.
struct SobolLine {
  /// One; or several that are correlated, and so cannot be told apart.
  std::vector<std::string> inputs;
  /// Var(E[Y | X])/Var(Y): what would go, on average, if the input were known exactly.
  Estimate first_order;
  /// What would be left if all the others were: it includes the input's interactions with them.
  Estimate total;
};

/// The propagation of distributions (JCGM 101, 7.6 and 7.7), over the finite trials.
struct MonteCarloResult {
  /// Empty where the output has none, as for a Student input with ν ≤ 1 or a pole that trials
  /// reach.
  Estimate mean;
  /// The standard deviation. It needs ν > 2, and its standard error ν > 4. A few far trials can
  /// make it much wider than the intervals suggest.
  Estimate u;
  Estimate median;
  /// Leaves (1 − p)/2 of the trials on each side: the probabilistically symmetric interval.
  IntervalEstimate interval;
  /// The shortest that holds a part p of them. It differs where the distribution is skewed.
  IntervalEstimate shortest;
  /// The trials that gave NaN or infinity.
  std::uint64_t non_finite = 0;
  Histogram histogram;
  /// With RunOptions::sensitivity, for an output that has a variance.
  std::vector<SobolLine> budget;
};

/// What endless trials would give, for an output that is linear in independent inputs, correlated
/// Gaussians and multivariate t's. It comes from the product of their characteristic functions.
struct ExactResult {
  std::optional<double> mean;  ///< empty with a Student input of ν ≤ 1
  std::optional<double> u;     ///< the standard deviation; empty with one of ν ≤ 2
  double median = 0;
  /// Probabilistically symmetric.
  Interval interval;
  /// A bound on the numerical error of the median and of each end.
  double error = 0;
  /// False if a Monte Carlo figure lies further from these than chance allows. One of the two
  /// calculations is then at fault, and a warning says so.
  bool agrees_with_trials = true;
};

/// With d for the distance of an end, s for its standard error (zero for an exact end), and δ for
/// the tolerance:
enum class Verdict {
  validated,      ///< d + 2s ≤ δ at both ends
  not_validated,  ///< d − 3s > δ at either end
  undecided,      ///< neither, or a warning gives a reason to distrust the trials
  not_applicable  ///< one of the two intervals does not exist
};
/// As the JSON result has it: "not validated".
std::string_view verdict_name(Verdict verdict);

/// JCGM 101, section 8: both ends of the GUM interval must lie within the tolerance δ of the
/// symmetric interval's. That says nothing of u, and nothing of whether the model is right.
struct Validation {
  std::optional<double> tolerance;
  std::optional<double> d_low;
  std::optional<double> d_high;
  Verdict verdict = Verdict::not_applicable;
  /// Whose interval the distances are from. An exact one never leaves the verdict undecided.
  enum class Basis { monte_carlo, exact };
  Basis basis = Basis::monte_carlo;
};

struct QuantityResult {
  std::string name;
  GumResult gum;
  MonteCarloResult mc;
  Validation validation;
  std::optional<ExactResult> exact;
};

/// The part of the trials with a value in which a condition held. Its standard error is
/// √(p(1 − p)/M), and at least 1/M unless the limits of the inputs settle the matter.
struct EventResult {
  std::string name;
  Estimate probability;
  std::uint64_t non_finite = 0;
};

/// The correlation coefficient of two outputs (JCGM 100, H.2).
struct OutputCorrelation {
  std::string first;
  std::string second;
  std::optional<double> gum;
  Estimate mc;
};

/// Coverage factors of a region for all outputs together (JCGM 102, 6.5 and 7.7). The ellipsoid is
/// (η − y)ᵀ·V⁻¹·(η − y) ≤ k², for their covariance matrix V. The rectangle is |ηⱼ − yⱼ| ≤ k·u(yⱼ)
/// for every j; the GUM's k for it ignores correlations, and errs on the wide side.
struct CoverageRegion {
  std::optional<double> gum_k;  ///< for Gaussian outputs
  Estimate mc_k;
};

enum class Stopped {
  trials,     ///< the number of trials was given
  converged,  ///< the figures are stable
  cap         ///< the limit on trials or on work came first
};

struct SimulationRecord {
  std::string name;
  std::uint64_t trials = 0;
  Stopped stopped = Stopped::trials;
};

struct ModelResult {
  std::vector<QuantityResult> outputs;
  std::vector<EventResult> events;
  /// These three are there for 2 to 64 outputs.
  std::vector<OutputCorrelation> correlations;
  std::optional<CoverageRegion> ellipsoid;
  std::optional<CoverageRegion> rectangle;
  SimulationRecord simulation;
  std::vector<std::string> warnings;

  /// Both throw InputError for a name that the model does not have.
  [[nodiscard]] const QuantityResult& output(std::string_view name) const;
  [[nodiscard]] const EventResult& event(std::string_view name) const;
};

}  // namespace gumshoe
