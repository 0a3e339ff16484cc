#pragma once

#include "jobs/kinds/comparison/scenario.hpp"
#include "jobs/result/json.hpp"

namespace gumshoe::jobs {

/// The POINT of docs/json-comparisons.md.
Json point_json(const ComparisonPoint& point, const ComparisonResult& result,
                const Context& context);

/// {"unit", "stated_coverage"}: the start of the result.
Json result_start(const std::string& unit, std::optional<double> coverage);

}  // namespace gumshoe::jobs
