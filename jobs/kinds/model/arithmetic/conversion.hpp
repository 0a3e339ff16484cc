#pragma once

#include "jobs/kinds/model/arithmetic/dimensioned.hpp"

// Arithmetic with units = "convert". Each function throws InputError where dimensions do not fit.
namespace gumshoe::jobs {

/// An input in the unit `label`, which may be empty.
Dimensioned measure_in(const std::string& label, const Quantity& quantity, bool exact,
                       Workbench& bench);

Dimensioned apply_to_measures(const Function& function, std::vector<Dimensioned> arguments,
                              Workbench& bench);

/// The result of a formula in the unit `label`. Without one it keeps the unit of its terms, or
/// else takes the coherent SI unit.
Dimensioned in_stated_unit(Dimensioned result, const std::string& label, Workbench& bench);

}  // namespace gumshoe::jobs
