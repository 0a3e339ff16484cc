#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "jobs/kinds/address.hpp"
#include "jobs/kinds/scenario.hpp"

namespace gumshoe::jobs {

/// The largest fall and the largest rise of one figure.
struct Changes {
  double down = 0;
  double up = 0;

  /// How far the figure can move in the direction of `difference`. Both directions estimate one
  /// reach, unless they differ by more than chance explains, as for degrees of freedom.
  [[nodiscard]] double towards(double difference) const;
};

/// What the rounding of a scenario's printed inputs can do to its figures.
struct RoundingEffect {
  /// For each address, the range about the computed figure that holds 99.9 % of the changes.
  std::vector<Changes> changes;
  /// The share of draws in which a rule would decide otherwise, by place and laboratory.
  std::map<std::pair<std::string, std::string>, double> flips;
  std::vector<Warning> warnings;
};

/// Varies every measured number uniformly within its last digit, and evaluates again. `sampled`
/// figures come from short runs that all use the same random numbers.
RoundingEffect rounding_effect(const Scenario& scenario,
                               const std::vector<const Address*>& addresses, bool sampled);

}  // namespace gumshoe::jobs
