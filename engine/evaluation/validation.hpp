#pragma once

#include "engine/exact/exact_distribution.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::engine {

/// δ: half a unit in the last of `digits` significant digits of u (JCGM 101, 7.9.2).
double numerical_tolerance(double u, int digits);

/// Whether rounding errors of this usual size in a trial would show in `digits` digits of u.
bool rounding_shows(double rounding, double u, int digits);

struct Judgement {
  Validation validation;
  /// How many times the trials an adaptive run still wants; at most 1 if it may stop.
  double shortfall = 0;
};

/// JCGM 101, section 8, against the exact interval where there is one that is sure enough, and
/// otherwise with the Monte Carlo error allowed for.
Judgement judge(const GumResult& gum, const MonteCarloResult& mc,
                const std::optional<ExactDistribution>& exact, double coverage, int digits);

/// The shortfall of an event, whose probability is wanted to `digits` + 1 decimals.
double event_shortfall(const Estimate& probability, int digits);

}  // namespace gumshoe::engine
