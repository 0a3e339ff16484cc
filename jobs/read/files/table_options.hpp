#pragma once

#include <string>
#include <vector>

#include "jobs/read/document/document.hpp"
#include "jobs/read/table/table.hpp"

namespace gumshoe::jobs {

/// The keys that say how a table is read. Each has a flag; that of `columns` is --column.
std::vector<std::string> table_keys();

/// From those keys of a table of settings.
TableOptions table_options(const Setting& settings);

/// Gives `settings` the keys for which `flags` has the flags.
void copy_table_flags(const Setting& flags, Setting& settings);

}  // namespace gumshoe::jobs
