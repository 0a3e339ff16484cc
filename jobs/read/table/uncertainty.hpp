#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/header.hpp"

namespace gumshoe::jobs {

/// Turns the cells `u`, `U` and `k` as the file has them into `u` and `k` whose quotient is the
/// standard uncertainty, in the unit of the value. Refuses whatever leaves that quotient in doubt.
/// `roles` says, for each column, what it was read as, and is amended.
void settle_uncertainties(const Grid& grid, const Header& header, const TableOptions& options,
                          Table& table, std::vector<std::string>& roles);

}  // namespace gumshoe::jobs
