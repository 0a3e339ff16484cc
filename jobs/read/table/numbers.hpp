#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/account.hpp"

namespace gumshoe::jobs {

/// Typographic minus signs, dashes, multiplication signs and superscript digits in ASCII.
std::string plain_signs(std::string_view text);

bool is_dash(std::string_view text);

/// A dash, "n.a." or the like.
bool is_not_measured(std::string_view text);

/// Whether `text` is a number with either decimal mark.
bool looks_like_number(std::string_view text);

/// For weighing evidence before the decimal mark is settled: a lone mark is taken as decimal.
std::optional<PrintedNumber> rough_number(std::string_view text);

/// Reads a table's numbers with the decimal mark that all of them together show.
class NumberReader {
 public:
  /// Refuses `cells` if they mix decimal marks.
  NumberReader(const Account& account, const std::vector<GridCell>& cells);

  /// Refuses what is no number, or could be two different ones. `what` names the column.
  [[nodiscard]] PrintedNumber read(const GridCell& cell, std::string_view what) const;

  [[nodiscard]] bool decimal_comma() const { return mark_ == ','; }

 private:
  const Account* account_;
  char mark_ = 0;         ///< 0 if nothing shows it
  bool grouped_ = false;  ///< the other mark is known to separate thousands
};

}  // namespace gumshoe::jobs
