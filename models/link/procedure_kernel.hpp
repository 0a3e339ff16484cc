#pragma once

#include <cstddef>
#include <span>

#include "models/link/procedure_plan.hpp"

namespace gumshoe::models {

/// The arguments are a normal variable for each error, and then a factor for each estimate of
/// variance. The results are, for each draw, 1 or 0 for each of the plan's figures: whether its
/// interval holds the true value.
void evaluate_link_trials(const LinkProcedurePlan& plan, KernelPointer& workspace,
                          std::span<const LinkProcedurePlan::Draw* const> draws,
                          std::span<const double* const> arguments,
                          std::span<double* const> results, std::size_t trials);

}  // namespace gumshoe::models
