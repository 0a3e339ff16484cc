#pragma once

#include "jobs/kinds/context.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// As Kind::evaluate.
Json evaluate_link_scenario(const Setting& document, Context& context);

/// As Kind::upgrade.
void upgrade_link_result(Json& result);

}  // namespace gumshoe::jobs
