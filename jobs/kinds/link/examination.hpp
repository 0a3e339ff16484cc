#pragma once

#include "jobs/kinds/comparison/examination.hpp"

// The steps from the judged points of one link to its findings. Each takes one linked point.
namespace gumshoe::jobs {

/// Whether the linking laboratories agree, and whether a ratio would fit better.
void examine_agreement(const Json& point, Examination& examination);
/// What the link is taken to be independent of, and which way that makes U err.
void examine_approximation(const Json& point, const Json& cipm, Examination& examination);
/// What the two simulations say of the link's intervals.
void examine_link_intervals(const Json& point, const Json& cipm, Examination& examination);

}  // namespace gumshoe::jobs
