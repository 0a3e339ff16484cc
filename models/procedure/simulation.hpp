#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/run/simulator.hpp"
#include "models/procedure/plan.hpp"

namespace gumshoe::models {

/// How many trials of a slow evaluation are affordable. Empty for a quick one.
std::optional<std::uint64_t> most_trials(const Plan& plan);

/// Gaussian errors about one true value, in the plan's order and unit.
std::vector<Quantity> draw_errors(Model& model, const Plan& plan);

/// Adds each result's bias and an effect with standard deviation `tau`, in the results' unit.
std::vector<Quantity> with_tau_and_bias(Model& model, const Plan& plan, double tau,
                                        std::vector<Quantity> errors);

/// The plan's redrawn variances: each estimate with finite ν is drawn as u²χ²/ν.
std::vector<Quantity> draw_variances(Model& model, const Plan& plan);

/// The whole evaluation as one step of the graph, with results as TrialResults lists them.
/// Without `variances` they stay as stated.
std::vector<Quantity> repeat_evaluation(Model& model, Plan plan, std::vector<Quantity> errors,
                                        const std::vector<Quantity>& variances);

/// Runs the procedure simulation, and adds its figures to a result that has all the others.
/// The plan's sources are the result's entries.
void simulate_procedure(Plan plan, engine::Simulator& simulator, const std::string& name,
                        ComparisonResult& result);

}  // namespace gumshoe::models
