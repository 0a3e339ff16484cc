#pragma once

#include <deque>

#include "jobs/read/table/roles/records.hpp"

namespace gumshoe::jobs {

/// The stages of reading one table: grid, layout, roles, figures, evidence. What each has found
/// stays, even if a later one refuses the table.
struct Reading {
  Account account;
  Layout layout;
  std::deque<Roles> roles;  ///< for each part

  /// Reads the grid of `file` that best fits the account's columns.
  Table read(const SourceFile& file);
  Table interpret(Grid grid);
};

Account results_account(const std::vector<Column>& extra, const TableOptions& options,
                        bool needs_u);

/// As read_results_table().
Table read_results(const SourceFile& file, Reading& reading);

}  // namespace gumshoe::jobs
