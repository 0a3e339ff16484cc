#pragma once

#include "models/bayes/likelihood.hpp"
#include "models/estimators/estimator.hpp"

// What the two hierarchical estimators share.
namespace gumshoe::models {

/// From the coarse grid.
LoopEstimate posterior_estimate(const LoopSample& sample, Effects effects);

/// A Gaussian stand-in for the posterior, whose figures report_posterior() replaces.
LinearForm posterior_graph(const ReferenceParts& parts);

/// Gives the reference, τ and every degree of equivalence the figures of the fine grid.
void report_posterior(const Comparison& comparison, Effects effects, double coverage,
                      ComparisonResult& result);

}  // namespace gumshoe::models
