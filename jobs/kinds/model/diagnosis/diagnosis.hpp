#pragma once

#include <string>
#include <vector>

#include "jobs/kinds/model/read_model.hpp"
#include "jobs/result/finding.hpp"

namespace gumshoe::jobs {

/// Tells `context` what the figures alone would not show. Each finding's subjects are the outputs
/// and events that it casts doubt on. `result` needs no Monte Carlo figures.
void diagnose(const LabelledModel& read, const ModelResult& result, Context& context);

void diagnose_readings(const LabelledModel& read, const ModelResult& result, Context& context);
void diagnose_fits(const LabelledModel& read, Context& context);
/// For units that are labels, and for those that are converted.
void diagnose_units(const LabelledModel& read, Context& context);
void diagnose_conversions(const LabelledModel& read, Context& context);

/// The outputs and events that depend on any of `quantities`.
std::vector<std::string> names_built_on(const Model& model,
                                        const std::vector<Quantity>& quantities);

/// "'a', 'b' and 'c'", cut short if there are many.
std::string quoted_names(const std::vector<std::string>& names);

}  // namespace gumshoe::jobs
