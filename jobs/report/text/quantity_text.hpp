#pragma once

#include <cstddef>
#include <string>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"
#include "jobs/result/rounding.hpp"

// Terminal output for one QUANTITY of a result. Each part is whole lines, indented.
namespace gumshoe::jobs {

/// By the GUM uncertainty or the Monte Carlo spread, whichever is less and is not zero.
Rounding rounding_of(const Json& quantity, int digits);

/// GUM, Monte Carlo and exact figures side by side. `result` gives the coverage and the digits.
Text side_by_side_text(const Json& quantity, const Json& result);
Text verdict_text(const Json& quantity, const Json& result);
/// The largest `most_lines` contributions, in the order of the inputs.
Text budget_text(const Json& quantity, std::size_t most_lines);
/// The largest `most_lines` of the Monte Carlo budget, if there is one.
Text sobol_text(const Json& quantity, std::size_t most_lines);
std::string histogram_text(const Json& quantity, const Json& result);

}  // namespace gumshoe::jobs
