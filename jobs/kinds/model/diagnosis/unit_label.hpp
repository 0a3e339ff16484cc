#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace gumshoe::jobs {

/// The powers of m, kg, s, A, K, mol and cd.
using Dimension = std::array<double, 7>;

struct UnitLabel {
  Dimension dimension{};
  double scale = 1;  ///< in SI units; for a temperature, that of a difference
};

/// Reads "µV", "kg/m³", "J/(mol·K)", "m s^-2", "°", "%" and "10⁻⁶". Empty for a label that it does
/// not know, or that has two meanings.
std::optional<UnitLabel> read_unit_label(std::string_view label);

}  // namespace gumshoe::jobs
