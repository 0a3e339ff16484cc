#pragma once

#include "gumshoe/link.hpp"
#include "jobs/kinds/context.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// Adds the figures of the link's procedure simulation to a POINT that has all the others.
void put_link_procedure(Json& point, const Link& link, const LinkResult& result,
                        const Context& context);

/// Gives a POINT that release 1 stored those keys, without figures.
void put_no_link_procedure(Json& point);

/// Flags each coverage that falls well short of the nominal one.
void judge_link_procedure(Json& point, double coverage);

}  // namespace gumshoe::jobs
