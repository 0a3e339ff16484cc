#pragma once

#include "gumshoe/link.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// What a link by a ratio would give, for one by the difference whose two standards seem to differ
/// by a factor: their values are far from zero and far apart, and a ratio fits. Otherwise null.
Json as_ratio_json(const Link& link, const LinkResult& result, const ComparisonResult& cipm);

}  // namespace gumshoe::jobs
