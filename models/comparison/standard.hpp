#pragma once

#include <span>

#include "models/comparison/participants.hpp"

// The travelling standard: corrections for influence quantities, drift and instability.
namespace gumshoe::models {

inline bool acts_in(const Influence& influence, const std::string& loop) {
  return influence.loop.empty() || influence.loop == loop;
}

const Distribution& condition_of(const Measurement& row, const std::string& influence);

/// ε, by the stated coefficients.
double correction_of(const Measurement& row, const std::vector<Influence>& influences);

/// Empty for fewer than three points, or if all have one date. It leaves t and p empty.
std::optional<DriftLine> fit_line(std::span<const double> days, std::span<const double> values);

/// Fills in each loop's instability, line and readings, and each entry's value and its corrections.
void reduce_to_common_conditions(const Comparison& comparison, const Participants& participants,
                                 const Refuser& refuse, ComparisonResult& result);

}  // namespace gumshoe::models
