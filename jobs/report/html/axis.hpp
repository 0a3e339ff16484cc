#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs::html {

/// The least and the greatest of some figures.
struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  /// Passes over a figure that is missing or not finite.
  void add(Figure figure);
  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] bool holds(double x) const { return x >= low && x <= high; }
  /// Wider on each side by a fraction of its width, as far as doubles reach.
  [[nodiscard]] Extent padded(double fraction) const;
};

struct Tick {
  double value;
  std::string label;
};

struct Axis {
  Extent extent;
  std::vector<Tick> ticks;
  std::string title;
  bool logarithmic = false;
  bool named = false;  ///< its labels are names, so none may be dropped for room

  /// Where `x` lies, from 0 to 1. A value off the axis lies at its end.
  [[nodiscard]] double fraction(double x) const;
};

/// Round ticks with short labels. A common offset or power of ten moves into the title, as in
/// "(l − 50000800) / (10⁻³ mm)".
Axis linear_axis(Extent extent, const std::string& quantity, const std::string& unit = "");
/// For positive values.
Axis logarithmic_axis(Extent extent, const std::string& quantity);
/// Name i stands at the value i.
Axis named_axis(const std::vector<std::string>& names, const std::string& title = "");

}  // namespace gumshoe::jobs::html
