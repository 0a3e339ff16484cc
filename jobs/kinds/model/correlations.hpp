#pragma once

#include "jobs/kinds/context.hpp"
#include "jobs/kinds/model/names.hpp"

namespace gumshoe::jobs {

/// A stated r of a matrix that is impossible as typed, and possible within its rounding.
struct RoundedCorrelation {
  std::string first;
  std::string second;
  double stated;
  double taken;
  double slack;  ///< half its last digit
};

/// Gives `model` the scenario's [[correlations]], and refuses impossible ones at their place.
/// Where rounding alone makes them impossible, it takes the nearest possible ones and warns.
std::vector<RoundedCorrelation> read_correlations(const Setting& document, Names& names,
                                                  Model& model, Context& context);

}  // namespace gumshoe::jobs
