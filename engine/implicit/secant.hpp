#pragma once

#include <array>

#include "engine/implicit/residual.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::engine {

using BlockValues = std::array<double, kBlock>;

/// What is known of an equation from the inputs' estimates.
struct RootSearch {
  Interval bracket;
  double start;  ///< the root
  double slope;  ///< ∂h/∂y there
  double noise;  ///< the rounding error of h
};

/// The secant method from search.start, in every trial of a block. A trial that does not settle
/// within the bracket gets NaN. Returns whether all did.
bool secant_roots(Residual::Block& block, const RootSearch& search, double* roots);

}  // namespace gumshoe::engine
