#pragma once

#include <string>

#include "app/comparison/layout.hpp"

// The terminal output of a comparison. `result` gives the coverage and the digits.
namespace gumshoe::app {

std::string comparison_text(const Json& result, bool full);

/// Whether the tables of each point are few enough to show unasked.
bool is_small(const JsonList& points);

/// Whether the point's values were degrees of equivalence already: its reference is exactly zero.
bool holds_equivalences(const Json& point);

// One section for all points.
std::string method_text(const JsonList& points);
std::string references_text(const JsonList& points, const Json& result);
std::string drift_text(const JsonList& points, const Json& result);
std::string consistency_text(const JsonList& points);
std::string exclusions_text(const JsonList& points);
std::string missing_text(const JsonList& points);
/// The laboratories whose |Eₙ| is over 1. `doe` is "doe" or "linked_doe".
std::string discrepant_text(const JsonList& points, const std::string& doe);

// The two simulations.
std::string propagation_text(const JsonList& points, const Json& result);
std::string procedure_text(const JsonList& points, const Json& result);

// The tables of one point.
std::string results_text(const Json& point, const Json& result);
std::string equivalence_text(const Json& point, const std::string& doe, const Json& result);
std::string bilateral_text(const JsonList& pairs, const Json& result);
/// GUM and Monte Carlo side by side, the verdict and the budget.
std::string quantity_details(const Json& quantity, const Json& result);
/// All of a point's tables that only --full shows.
std::string details_text(const Json& point, const Json& result);

/// The unit, and what U means.
std::string legend_text(const Json& result, bool full);

}  // namespace gumshoe::app
