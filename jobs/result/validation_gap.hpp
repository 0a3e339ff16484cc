#pragma once

#include <optional>
#include <string>

#include "jobs/result/finding.hpp"

namespace gumshoe::jobs {

/// The ends of a quantity's coverage interval from the propagation of distributions: the exact ones
/// where it has them, and otherwise those of the trials. Null if it has neither.
const Json& propagated_interval(const Json& quantity);

/// How far a GUM interval lies from the propagated one.
struct ValidationGap {
  double distance = 0;  ///< at the worse end, in the quantity's unit
  double share = 0;     ///< of the propagated half-width; 1 if that is zero and there is a gap
  double widening = 0;  ///< the GUM's width over the propagated one, less 1

  /// For an interval that is not validated: a problem from 10 %, and a caution below.
  [[nodiscard]] Level level() const { return share >= 0.1 ? Level::problem : Level::caution; }
  /// Under 5 %, which rounding U to two digits can also do.
  [[nodiscard]] bool slight() const { return share < 0.05; }
};

/// Of a quantity of the result. Empty unless it has both intervals.
std::optional<ValidationGap> validation_gap(const Json& quantity);

/// "the GUM interval is too narrow: an end is off by 0.044 mg, 29 % of the half-width"
std::string gap_text(const ValidationGap& gap, const std::string& unit);

}  // namespace gumshoe::jobs
