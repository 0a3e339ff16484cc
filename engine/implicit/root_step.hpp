#pragma once

#include <memory>

#include "engine/implicit/secant.hpp"

namespace gumshoe::engine {

/// A step whose arguments are the residual's parameters, and whose one result is its root. Where
/// the secant method fails, it bisects the change of sign that is nearest to search.start.
std::shared_ptr<const Step> root_step(Residual residual, const RootSearch& search);

/// The changes of sign that a grid over the bracket shows, less poles and jumps, in rising order.
std::vector<double> all_roots(const Residual& residual, std::span<const double> parameters,
                              const Interval& bracket);

}  // namespace gumshoe::engine
