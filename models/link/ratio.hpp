#pragma once

#include "models/comparison/comparison_graph.hpp"

// The parts of a link by a ratio that are not linear. Each is a new element of the basis.
namespace gumshoe::models {

/// Throws for several loops, and for a result or a KCRV that is not positive.
void check_ratio(const ComparisonGraph& cipm, const ComparisonGraph& regional, const Basis& basis,
                 const Refuser& refuse);

LinearForm logarithm(const LinearForm& form, Basis& basis);

/// form·exp(exponent)
LinearForm times_exp(const LinearForm& form, const LinearForm& exponent, Basis& basis);

}  // namespace gumshoe::models
