#pragma once

#include "gumshoe/comparison_result.hpp"
#include "jobs/result/json.hpp"

// The parts of a point that help to choose its reference.
namespace gumshoe::jobs {

/// Adds `alternatives` and `side_by_side`.
void put_side_by_side(Json& point, const SideBySide& side_by_side);

/// The point's `advice`, from the results that it had before the exclusion rule acted. Null for
/// fewer than three.
Json advice_json(const Json& point);

}  // namespace gumshoe::jobs
