#include "jobs/result/validation_gap.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {

const Json& propagated_interval(const Json& quantity) {
  return json_at(quantity, number_at(quantity, "exact.median") ? "exact.interval" : "mc.interval");
}

std::optional<ValidationGap> validation_gap(const Json& quantity) {
  const Figure low = number_at(propagated_interval(quantity), "0");
  const Figure high = number_at(propagated_interval(quantity), "1");
  const Figure gum_low = number_at(quantity, "gum.interval.0");
  const Figure gum_high = number_at(quantity, "gum.interval.1");
  if (!low || !high || !gum_low || !gum_high) return std::nullopt;
  const double distance = std::max(std::abs(*gum_low - *low), std::abs(*gum_high - *high));
  const double width = *high - *low;
  if (width > 0) return {{distance, 2 * distance / width, (*gum_high - *gum_low) / width - 1}};
  return {{distance, distance > 0 ? 1.0 : 0.0, *gum_high > *gum_low ? 1.0 : 0.0}};
}

std::string gap_text(const ValidationGap& gap, const std::string& unit) {
  const char* fault = std::abs(gap.widening) < gap.share / 2 ? "shifted"
                      : gap.widening < 0                     ? "too narrow"
                                                             : "too wide";
  return fmt::format(
      "the GUM interval is {}: an end is off by {}, {} the half-width", fault,
      in_unit(significant(gap.distance, 2), unit),
      gap.share < 2 ? rough_percent(gap.share) + " of" : significant(gap.share, 2) + " times");
}

}  // namespace gumshoe::jobs
