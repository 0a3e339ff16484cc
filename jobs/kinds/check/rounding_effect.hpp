#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "jobs/kinds/address.hpp"
#include "jobs/kinds/scenario.hpp"

namespace gumshoe::jobs {

/// What the rounding of a scenario's printed inputs can do to its figures.
struct RoundingEffect {
  /// For each address, the half-width about the computed figure that holds 99.9 % of the changes.
  std::vector<double> changes;
  /// The share of draws in which a rule would decide otherwise, by place and laboratory.
  std::map<std::pair<std::string, std::string>, double> flips;
  std::vector<Warning> warnings;
};

/// Varies every measured number uniformly within its last digit, and evaluates again. `sampled`
/// figures come from short runs that all use the same random numbers.
RoundingEffect rounding_effect(const Scenario& scenario,
                               const std::vector<const Address*>& addresses, bool sampled);

}  // namespace gumshoe::jobs
