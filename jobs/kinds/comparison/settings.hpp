#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/context.hpp"

// The settings of an evaluation, which `at.POINT` may change for one point.
namespace gumshoe::jobs {

const std::vector<std::string>& evaluation_keys();

/// Changes only what `settings` state.
void read_evaluation(const Setting& settings, Comparison& comparison);

/// Warns of a key that serves another reference, and refuses a weight of an unknown laboratory.
void check_reference_keys(const Setting& settings, const Comparison& comparison,
                          const std::vector<std::string>& labs, Context& context);

/// As read_evaluation().
void read_lab_correlation(const Setting& settings, std::optional<double>& r);
void read_significance(const Setting& settings, double& significance);

/// The table `at.POINT`, or an empty one. It may have `keys` only.
const Setting& settings_at(const Setting& settings, const std::string& point,
                           const std::vector<std::string>& keys);

/// Leaves out bilateral figures that nobody will read, or that are too many to list unasked.
Bilateral affordable(Bilateral asked, std::size_t labs, Context& context);

/// Switches off the work whose figures an audit or a study will not read.
void narrow_to_focus(Comparison& comparison, Context& context);

}  // namespace gumshoe::jobs
