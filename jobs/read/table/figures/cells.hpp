#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/roles/records.hpp"
#include "jobs/read/table/units.hpp"

namespace gumshoe::jobs {

/// A number of a record, with its place and its unit.
struct Figure {
  Cell cell;  ///< empty if there is none
  const Heading* heading = nullptr;
  Spot spot = 0;
  bool lent_unit = false;  ///< it states none, and has that of its value

  std::optional<double> k;  ///< that its own cell states

  explicit operator bool() const { return !cell.empty; }
  [[nodiscard]] double value() const { return cell.number.value; }
  /// Multiplies the number and its last digit.
  void scale(const Scale& by, const Account& account);
};

/// Reads the figures of records, with the decimal mark that all of them together show.
class FigureReader {
 public:
  FigureReader(const Records& records, Account& account);

  /// Checks the number against its role's range. `width` receives what follows a ±, which is
  /// otherwise refused.
  Figure read(const Record& record, const Heading* heading, std::string_view role,
              Figure* width = nullptr) const;
  Figure read(const Record& record, const GridCell& cell, const Heading& heading,
              std::string_view role, Figure* width = nullptr) const;

 private:
  [[nodiscard]] std::string unit_of(const Record& record, const Heading& heading,
                                    std::string_view role) const;

  Account* account_;
  NumberReader numbers_;
};

/// Fills the rows of `table` from the records, one for one.
void read_cells(const Records& records, Account& account, Table& table);

/// Refuses a name that is past the length limit.
void check_name(const Account& account, const GridCell& cell);

/// Refuses a spreadsheet's error value, or a formula without a result.
void check_not_error(const Account& account, const GridCell& cell, std::string_view what);

/// Refuses an empty cell of an xls workbook, which may hold a formula.
void check_not_unseen(const Account& account, Spot spot, std::string_view what);
std::string unseen_formula_hint(const Account& account);

}  // namespace gumshoe::jobs
