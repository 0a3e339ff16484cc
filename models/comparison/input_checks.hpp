#pragma once

#include "gumshoe/comparison.hpp"
#include "models/common.hpp"

namespace gumshoe::models {

/// Throws for what is wrong in a setting or in a row taken alone.
void check_rows_and_settings(const Comparison& comparison, const Refuser& refuse);

/// 0 ≤ r ≤ 1.
void check_lab_correlation(double r, const Refuser& refuse);
void check_significance(double significance, const Refuser& refuse);

/// For a comparison that is one side of a link.
void check_fit_for_link(const Comparison& comparison, const Refuser& refuse);

}  // namespace gumshoe::models
