#pragma once

#include <optional>
#include <string>

#include "gumshoe/comparison_result.hpp"
#include "jobs/result/json.hpp"

// The parts of a result that comparisons and links share. docs/json-comparisons.md describes them.
namespace gumshoe::jobs {

/// null for "".
Json name_json(const std::string& name);

/// Adds value, u, U and U_p, then the QUANTITY. They are the GUM's figures, or the Monte Carlo ones
/// where a median leaves none.
void put_value(Json& object, const QuantityResult& quantity, const Context& context);

/// {d, u, U, U_p, en} and the QUANTITY.
Json equivalence_json(const Equivalence& doe, const Context& context);

Json bilateral_json(const BilateralEquivalence& pair, const std::string& first,
                    const std::string& second, const Context& context);

/// Every figure is null if there is no test.
Json consistency_json(const std::optional<Consistency>& consistency, const Context& context);

}  // namespace gumshoe::jobs
