#pragma once

#include <optional>
#include <string>

#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {

/// What the trials say of an event that nearly none of them met, or nearly all.
struct RareEvent {
  bool nearly_certain = false;  ///< the count and the bound are then of the event's failing
  double count = 0;
  double trials = 0;
  double upper_bound = 0;  ///< at 95 % confidence, from Poisson's distribution
};

/// From a sampled probability and its standard error. Empty from 100 such trials on, where the
/// figure is good to 10 % of itself, and for one that is known exactly.
std::optional<RareEvent> rare_event(Figure probability, Figure se);

/// Three decimals, or two digits of what they would hide: "0.243", "0.0042", "1.5e-05", "0.99998".
std::string probability_figure(Figure probability);

/// With all that the standard error supports: "0.243 (0.24271 ± 0.00043)". Under 10 trials met
/// give a bound: "< 3.0e-06 (0 of 1 000 000 trials)".
std::string probability_text(Figure probability, Figure se);

}  // namespace gumshoe::jobs
