#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/kinds/address.hpp"
#include "jobs/kinds/scenario.hpp"

namespace gumshoe::jobs {

/// A figure as a publication prints it.
struct Claim {
  Address address;
  Setting published;  ///< a number, a text or a flag
  std::string where;  ///< in the publication
  double times = 1;   ///< published = times × figure
  bool truncated = false;
  std::optional<double> source_trials;
  std::string discrepancy;  ///< the reason, if it is known to disagree
  /// That reason is not the source's fault: the data that the figure rests on are not published.
  bool not_recomputable = false;
  /// Claims with the same group need not all disagree, but one of them must.
  const Setting* group = nullptr;
};

struct Claims {
  std::string source;
  bool exact_inputs = false;
  std::vector<Claim> list;
};

/// From [check] and [[claims]], and the tables that they name.
Claims read_claims(const Scenario& scenario);

}  // namespace gumshoe::jobs
