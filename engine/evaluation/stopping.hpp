#pragma once

#include <functional>

#include "engine/run/simulation.hpp"

namespace gumshoe::engine {

/// The tally of the first `trials` trials. Each call asks for more than the last.
using TrialSource = std::function<Tally(std::uint64_t trials)>;

/// The trials of a run whose number is given, or the first stage of an adaptive one, which
/// takes up the stage that a checkpoint had `reached`.
std::uint64_t first_stage(const Request& request, const RunOptions& options,
                          std::uint64_t reached = 0);

/// Asks for trials, from `trials` up, until the run may stop (JCGM 101, 7.9). Each stage follows
/// from the tally of the last alone, so it is the same on any number of threads or ranks.
ModelResult run_to_the_end(const Model& model, Simulation& simulation, const Request& request,
                           const RunOptions& options, std::uint64_t trials,
                           const TrialSource& source);

}  // namespace gumshoe::engine
