#pragma once

#include <string>

#include "models/link/procedure_plan.hpp"

namespace gumshoe::models {

/// Runs the link's procedure simulation, and fills in the result's `procedure` and
/// `against_correlation`.
void simulate_link_procedure(const Link& link, const LinkProcedurePlan& plan,
                             engine::Simulator& simulator, const std::string& name,
                             LinkResult& result);

}  // namespace gumshoe::models
