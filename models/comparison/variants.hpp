#pragma once

#include "engine/run/simulator.hpp"
#include "gumshoe/comparison.hpp"

// Further evaluations of a comparison whose result is known. Their simulations are short, run in
// this process, and are neither stored nor checkpointed.
namespace gumshoe::models {

/// The same comparison with the result's exclusions, and these laboratories out of the reference
/// too. It asks for unilateral figures by formula alone.
Comparison without_labs(Comparison comparison, const ComparisonResult& result,
                        const std::vector<std::size_t>& labs);

/// Fills in LabResult::doe_left_out.
void leave_each_out(const Comparison& comparison, const engine::Simulator& simulator,
                    ComparisonResult& result);

/// Fills in ComparisonResult::side_by_side.
void set_side_by_side(const Comparison& comparison, const engine::Simulator& simulator,
                      ComparisonResult& result);

}  // namespace gumshoe::models
