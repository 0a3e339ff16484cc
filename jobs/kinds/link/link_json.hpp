#pragma once

#include "jobs/kinds/link/scenario.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// A regional comparison's POINT, with the link and the linked figures. `cipm` is the result of
/// that comparison, which only a point's first link holds.
Json link_point_json(const LinkPoint& point, const RegionalPoint& regional,
                     const LinkResult& result, const std::optional<ComparisonResult>& cipm,
                     const Context& context);

/// Adds the three probabilities of the point's Birge ratio to the result's `events`.
void put_birge_events(Json& events, const LinkResult& result, const std::string& point);

}  // namespace gumshoe::jobs
