#pragma once

#include <vector>

#include "gumshoe/model.hpp"
#include "gumshoe/result.hpp"

// The law of propagation for any quantities of a model, while it is still being built.
namespace gumshoe::engine {

/// Without budgets and second-order terms.
std::vector<GumResult> gum_results(const Model& model, const std::vector<Quantity>& quantities,
                                   double coverage);

/// Row by row. NaN where a derivative is missing.
std::vector<std::vector<double>> gum_covariance(const Model& model,
                                                const std::vector<Quantity>& quantities);

}  // namespace gumshoe::engine
