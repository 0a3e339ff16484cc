#pragma once

#include "jobs/read/table/roles/records.hpp"

// Checks of a finished reading against all else that the file shows. The table's rows and the
// records correspond one for one.
namespace gumshoe::jobs {

/// Warns of what is not understood in the headings that were read, and of hidden ones.
void check_headings(const Roles& roles, Account& account);

/// Warns of replicates whose columns lie apart, as those of several points would.
void check_replicates(const Roles& roles, Account& account);

/// Warns of titles and footnotes that may change what a figure means.
void check_remarks(const Records& records, const Table& table, Account& account);

/// Refuses a missing or impossible uncertainty, and warns of names that nearly match.
void check_results(const Records& records, const Table& table, Account& account);

/// Finds rows that are worked out from the others, and uncertainties far off the scatter.
void check_numbers(const Records& records, const Table& table, Account& account);

}  // namespace gumshoe::jobs
