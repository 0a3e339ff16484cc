#pragma once

#include "gumshoe/comparison.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// Adds to a POINT what it has of these: the joint fit to the pilot's readings, the test of the
/// pilot's loops, and the tests against conditions.
void put_standard_figures(Json& point, const Comparison& comparison,
                          const ComparisonResult& result);

}  // namespace gumshoe::jobs
