#pragma once

#include "jobs/kinds/model/arithmetic/dimensioned.hpp"

// 20 °C may be 293.15 K or 20 K, and the unit does not say which. These rules take the reading that
// a formula's author would, and remark on it where the other is plausible (docs/units.md).
namespace gumshoe::jobs {

/// Of a quantity that has just been given `unit`.
Thermal thermal_of(const Unit& unit, double estimate, bool exact);

/// a + sign·b, of two temperatures or differences.
Dimensioned temperature_sum(Dimensioned a, Dimensioned b, double sign, Workbench& bench);
/// Accounts for a typed number that multiplies a temperature.
void scale_temperature(Thermal& thermal, double factor);

/// Makes `factor` fit to be multiplied: a temperature then counts from absolute zero.
void open_product(Dimensioned& factor, Workbench& bench);
/// Of a·b^power, both open. `in_degrees` is left to the caller.
Thermal thermal_of_product(const Thermal& a, const Thermal& b, double power);
/// Decides how the temperatures in a complete product count. `wanted` is the unit of its formula.
void close_product(Dimensioned& product, Workbench& bench, const Unit* wanted = nullptr);

/// What to add, in `to`, once a temperature is scaled to that unit. It settles its nature.
double temperature_shift(Dimensioned& temperature, const Unit& to, Workbench& bench);
/// The same where it is compared with `other`.
double shift_beside(Dimensioned& temperature, Dimensioned other, Workbench& bench);

}  // namespace gumshoe::jobs
