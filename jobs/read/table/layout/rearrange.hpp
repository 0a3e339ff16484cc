#pragma once

#include "jobs/read/table/layout/header.hpp"

// Arrangements that are brought into one that the later stages know. Each returns whether it has
// changed the account's grid, and leaves it alone if anything in it does not fit.
namespace gumshoe::jobs {

/// Puts tables that stand side by side, each with its own laboratories, one under the other.
bool stack_panels(const Header& header, Account& account);

/// Where the corner of each block's header is its title, gives the title a row of its own.
bool lift_corner_titles(const Header& header, Account& account);

/// Where values and uncertainties have rows of their own, named by a column or by the titles of
/// their blocks, gives each laboratory one row.
bool gather_quantities(const Header& header, Account& account);

}  // namespace gumshoe::jobs
