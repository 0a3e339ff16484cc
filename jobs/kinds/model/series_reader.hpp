#pragma once

#include <string>
#include <vector>

#include "jobs/kinds/context.hpp"

namespace gumshoe::jobs {

/// Measured numbers in their order.
struct Series {
  std::vector<double> values;
  std::vector<std::string> typed;
  std::vector<std::size_t> lines;  ///< in the file; empty for a list
  double resolution = HUGE_VAL;    ///< the finest last digit that any was typed with
};

/// From a list, or from { file = "log.csv", column = "mass" }, whose empty cells are passed over.
/// `unit` is what the scenario takes them to be in.
Series read_series(const Setting& stated, const std::string& unit, Context& context);

}  // namespace gumshoe::jobs
