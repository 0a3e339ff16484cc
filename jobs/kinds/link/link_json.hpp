#pragma once

#include "jobs/kinds/link/scenario.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The regional comparison's POINT, with the link, the linked figures and the CIPM comparison.
Json link_point_json(const LinkPoint& point, const Link& link, const LinkResult& result,
                     const Context& context);

/// Adds the three probabilities of the point's Birge ratio to the result's `events`.
void put_birge_events(Json& events, const LinkResult& result, const std::string& point);

}  // namespace gumshoe::jobs
