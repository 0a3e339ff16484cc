#pragma once

#include <cmath>
#include <optional>

namespace gumshoe::engine {

/// The figure as a result holds it: empty unless it is finite, and never −0.
inline std::optional<double> if_finite(long double figure) {
  const auto rounded = static_cast<double>(figure);
  return std::isfinite(rounded) ? std::optional(rounded + 0.0) : std::nullopt;
}

}  // namespace gumshoe::engine
