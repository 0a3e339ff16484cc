#pragma once

#include <vector>

#include "jobs/read/table/layout/header.hpp"

namespace gumshoe::jobs {

/// Whether a row starts with the mark of a footnote, or a word such as "Note".
bool is_marked_as_note(const GridRow& row);

/// The same text in the same column.
bool is_repeat_of(const GridCell& a, const GridCell& b);

/// In any of its cells.
bool has_figure(const GridRow& row);

/// What the cells of a row are, seen against a header.
class RowJudge {
 public:
  RowJudge(const Header& header, const Account& account);

  /// A number, or the mark for a missing one, where one belongs.
  [[nodiscard]] bool has_figures(const GridRow& row) const;
  /// "12.3.1" or "O.5": a mistyped result, which must be refused rather than left out.
  [[nodiscard]] bool has_digits(const GridRow& row) const;
  [[nodiscard]] bool has_wanted_cells(const GridRow& row) const;
  [[nodiscard]] bool starts_header(const GridRow& row) const;
  [[nodiscard]] std::size_t header_width() const { return width_; }

  void check_separator(const GridRow& row) const;
  /// A separator too many shifts every later cell into the wrong column.
  void check_width(const GridRow& row, bool others_fit) const;

 private:
  [[nodiscard]] bool may_hold_split_number(const GridRow& row) const;

  const Account* account_;
  const GridRow* anchor_;  ///< null without a header
  bool may_recur_;         ///< the header is more than a first row, taken for want of any better
  std::size_t width_ = 0;
  std::size_t last_headed_ = 0;
  std::vector<std::size_t> wanted_;
  std::vector<std::size_t> numeric_;
};

}  // namespace gumshoe::jobs
