#pragma once

#include "gumshoe/evaluate.hpp"

namespace gumshoe::engine {

/// The GUM's coverage factors for the regions of JCGM 102, 6.5.
void add_gum_regions(double coverage, ModelResult& result);

/// The Monte Carlo ones (7.7.2 and 7.7.3). They need the means and covariances first, so they
/// take a second pass over the first trials.
void add_sampled_regions(const Model& model, const RunOptions& options, ModelResult& result);

}  // namespace gumshoe::engine
