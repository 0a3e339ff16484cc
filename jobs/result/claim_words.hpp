#pragma once

#include <string>

#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

// The parts of one claim: its point and laboratory, what it is of, and what was found.
std::string claim_scope_text(const Json& claim);
std::string claim_figure_text(const Json& claim);
std::string claim_computed_text(const Json& claim);

}  // namespace gumshoe::jobs
