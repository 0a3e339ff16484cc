#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/read/table/account.hpp"

namespace gumshoe::jobs {

/// Reads a column of dates as days from 1970-01-01, in the order of day and month that the whole
/// column shows. A null cell gives no date. So does one that is unreadable or ambiguous, with a
/// warning, unless dates matter: then it is refused.
std::vector<std::optional<double>> read_dates(const std::vector<const GridCell*>& cells,
                                              Account& account);

}  // namespace gumshoe::jobs
