#pragma once

#include <deque>
#include <string>
#include <vector>

#include "jobs/read/table/roles/roles.hpp"

namespace gumshoe::jobs {

/// One row of the table as it is understood: a row of the grid, seen through a group of columns.
struct Record {
  const GridRow* row = nullptr;
  const Roles* roles = nullptr;
  const Group* group = nullptr;
  std::size_t block = 0;
  std::string lab;
  std::string point;
  std::string loop;
  std::vector<const GridCell*> readings;  ///< replicates

  /// Null for an empty cell, and without a heading.
  [[nodiscard]] const GridCell* cell(const Heading* heading) const {
    return heading != nullptr ? row->at(heading->column) : nullptr;
  }
  [[nodiscard]] const GridCell* value() const;
  /// The cell under `heading`, empty or not; the row without a heading.
  [[nodiscard]] Spot spot(const Heading* heading) const {
    return {row->line, heading != nullptr ? heading->column : kNowhere};
  }
  /// The same for results that are compared with each other.
  [[nodiscard]] std::string place() const { return point + '\n' + loop; }
  /// "u of 'PTB'"
  [[nodiscard]] std::string title(std::string_view role) const;
};
using Records = std::vector<Record>;

/// The records with their names, from columns, tags and titles. It may find further roles.
/// Refuses a table that lacks a required column.
Records read_records(const Layout& layout, std::deque<Roles>& roles, Account& account);

/// Names points and loops by the titles of blocks, and by columns that tell repeated names apart.
void name_by_titles(const Layout& layout, Records& records, Account& account);
void name_by_columns(Roles& roles, Records& records, Account& account);

/// Of results: leaves out summaries, limits, and rows that are struck through or not measured.
void leave_out_non_results(Records& records, Account& account);

/// Whether the values fall into clusters by their `levels`, which has one for each record.
bool levels_split_values(const Records& records, const std::vector<std::string>& levels);

/// Warns of each column that is not used and may matter.
void account_for_unused(const Roles& roles, const Records& records, Account& account);

}  // namespace gumshoe::jobs
