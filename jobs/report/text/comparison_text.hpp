#pragma once

#include <string>

#include "jobs/report/text/layout.hpp"

// The terminal output of a comparison. `result` gives the coverage and the digits.
namespace gumshoe::jobs {

std::string comparison_text(const Json& result, bool full);
/// The sections that come before the tables of the single points.
Text comparison_overview_text(const Json& result);

/// Whether the tables of each point are few enough to show unasked.
bool is_small(const JsonList& points);

/// Whether the point's values were degrees of equivalence already: its reference is exactly zero.
bool holds_equivalences(const Json& point);

/// Whether a quantity's Monte Carlo interval and verdict may stand beside its U: they do not when
/// U comes from the scatter, or when both rest on a χ² test that has failed.
bool rests_on_propagation(const Json& quantity);
/// Both are empty unless it does.
std::string verdict_cell(const Json& quantity);
std::string interval_cell(const Json& quantity, const Rounding& rounding);

// One section for all points.
Text method_text(const JsonList& points);
Text references_text(const JsonList& points, const Json& result);
/// What an estimator used, and a posterior's further figures.
Text parameters_text(const JsonList& points, const Json& result);
Text drift_text(const JsonList& points, const Json& result);
/// The joint fit, the pilot's loops and the tests against conditions, under headings that open
/// with `side`.
Text standard_text(const JsonList& points, const Json& result, const std::string& side = "");
Text consistency_text(const JsonList& points);
Text exclusions_text(const JsonList& points);
Text missing_text(const JsonList& points);
/// The laboratories whose |Eₙ| is over 1. `doe` is "doe" or "linked_doe".
Text discrepant_text(const JsonList& points, const std::string& doe);

// The two simulations.
Text propagation_text(const JsonList& points, const Json& result);
Text procedure_text(const JsonList& points, const Json& result);

// The tables of one point.
Text results_text(const Json& point, const Json& result);
Text equivalence_text(const Json& point, const std::string& doe, const Json& result);
/// The references side by side.
Text alternatives_text(const Json& point, const Json& result);
Text bilateral_text(const JsonList& pairs, const Json& result);
/// GUM and Monte Carlo side by side, the verdict and the budget.
Text quantity_details(const Json& quantity, const Json& result);
/// All of a point's tables that only --full shows.
Text details_text(const Json& point, const Json& result);

/// The unit, and what U means.
Text legend_text(const Json& result, bool full);

}  // namespace gumshoe::jobs
