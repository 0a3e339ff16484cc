#pragma once

#include <string>

#include "gumshoe/finding.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

using Level = Finding::Level;

/// "problem", "caution" or "ok".
const char* level_name(Level level);

/// The list that a result holds: the most serious first, and otherwise in the order given.
Json findings_json(Findings findings);
Findings findings_of(const Json& result);

}  // namespace gumshoe::jobs
