#pragma once

#include <optional>
#include <string>

namespace gumshoe::jobs {

/// What a piece of text says of coverage.
struct StatedCoverage {
  std::optional<double> k;
  bool several = false;      ///< it states different factors
  bool probability = false;  ///< "95 %", "p = 0.95"
};

/// Removes "k = 2", "coverage factor 2", "2σ" and "95 %" from `text`. `terse` is for the heading of
/// an uncertainty, where "k2", "2s" and "U95" say the same; elsewhere K2 is a comparison's name.
StatedCoverage take_coverage(std::string& text, bool terse);

}  // namespace gumshoe::jobs
