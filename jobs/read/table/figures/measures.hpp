#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/figures/cells.hpp"

namespace gumshoe::jobs {

/// The figures of one record that are in the unit of its value, or relative to it.
struct Measure {
  const Record* record = nullptr;
  Figure value;
  Figure u;
  Figure expanded;
  Figure plus_minus;
  Figure scatter;
  std::vector<Figure> type_a;
  std::vector<Figure> type_b;
  std::vector<Figure> readings;
  std::vector<std::pair<std::string, Figure>> others;  ///< wanted columns such as half_width
  Figure k;
  Figure count;

  /// All but the values, k and the count.
  std::vector<Figure*> widths();
};
using Measures = std::vector<Measure>;

/// Brings the values of each point to one unit, and sets the table's if they all share it.
void unify_value_units(Measures& measures, Account& account, Table& table);

/// Brings each uncertainty to the unit of its value. Refuses one whose meaning stays in doubt.
void convert_widths(Measures& measures, Account& account, Table& table);

/// Sets the cells `u` and `k`, whose quotient is the standard uncertainty, and `dof` where
/// replicates give it. Refuses whatever leaves that quotient in doubt.
void settle_uncertainties(const Measures& measures, Account& account, Table& table);

}  // namespace gumshoe::jobs
