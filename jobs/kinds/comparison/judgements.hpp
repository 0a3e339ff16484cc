#pragma once

#include <string>
#include <vector>

#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// Decides every pass and fail of a comparison or a link, and puts each beside its figure as a
/// flag (docs/json-comparisons.md). Findings and reports read those, and compare nothing again.
void judge_points(Json& points, double coverage);

/// As Kind::upgrade.
void upgrade_points(Json& result);

/// Each p of several tests, raised so that a chance failure of any of them is as rare as that of
/// one alone (Benjamini and Hochberg's adjustment).
std::vector<double> adjusted_for_number(const std::vector<double>& p);

/// Whether a simulated coverage with this standard error falls well short of the nominal one.
bool is_low_coverage(double real, double se, double nominal);

/// By what factor a Gaussian interval that covers `real` must widen to cover `nominal`.
double widening_needed(double real, double nominal);

}  // namespace gumshoe::jobs
