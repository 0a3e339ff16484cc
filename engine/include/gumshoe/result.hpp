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

struct BudgetLine {
  std::string input;
  Distribution distribution;
  std::optional<double> sensitivity;   ///< c = ∂y/∂x
  std::optional<double> contribution;  ///< |c|·u(x)
  std::optional<double> share;         ///< of u²(y), with half of each covariance; they sum to 1
};

/// The law of propagation of uncertainty (JCGM 100, 5.1.2, 5.2.2 and annex G).
struct GumResult {
  std::optional<double> value;
  std::optional<double> u;
  double dof = kInfiniteDof;  ///< Welch–Satterthwaite, unrounded
  std::optional<double> k;
  std::optional<Interval> interval;
  std::optional<double> u_second_order;  ///< for independent inputs only
  std::vector<BudgetLine> budget;
};

/// A Monte Carlo figure and its standard error.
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

/// The propagation of distributions (JCGM 101, 7.6 and 7.7), over the finite trials.
struct MonteCarloResult {
  Estimate mean;
  Estimate u;
  Estimate median;
  IntervalEstimate interval;  ///< probabilistically symmetric
  IntervalEstimate shortest;
  std::uint64_t non_finite = 0;
  Histogram histogram;
};

enum class Verdict { validated, not_validated, undecided, not_applicable };
std::string_view verdict_name(Verdict verdict);

/// JCGM 101, section 8: both ends of the GUM interval must lie within the tolerance δ of the
/// symmetric interval's.
struct Validation {
  std::optional<double> tolerance;
  std::optional<double> d_low;
  std::optional<double> d_high;
  Verdict verdict = Verdict::not_applicable;
};

struct QuantityResult {
  std::string name;
  GumResult gum;
  MonteCarloResult mc;
  Validation validation;
};

struct EventResult {
  std::string name;
  Estimate probability;
  std::uint64_t non_finite = 0;
};

struct OutputCorrelation {
  std::string first;
  std::string second;
  std::optional<double> gum;
  Estimate mc;
};

/// Coverage factors of a region for all outputs together (JCGM 102, 6.5 and 7.7).
struct CoverageRegion {
  std::optional<double> gum_k;  ///< for Gaussian outputs
  Estimate mc_k;
};

enum class Stopped {
  trials,     ///< the number of trials was given
  converged,  ///< the figures are stable
  cap         ///< the limit on trials came first
};

struct SimulationRecord {
  std::string name;
  std::uint64_t trials = 0;
  Stopped stopped = Stopped::trials;
};

struct ModelResult {
  std::vector<QuantityResult> outputs;
  std::vector<EventResult> events;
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
