#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/report/text/text.hpp"

namespace gumshoe::jobs {

/// Columns of text for a terminal.
class TextTable {
 public:
  /// One letter for each column, 'l' or 'r'. Further columns are aligned right.
  explicit TextTable(std::string alignment) : alignment_(std::move(alignment)) {}

  /// The header is a row like any other. A row may be short.
  void add(std::vector<std::string> row);
  /// Marks a cell of the last row as one that reports a failure, if `fails`.
  void mark(std::size_t column, bool fails = true);
  [[nodiscard]] Text text(std::size_t indent = 2) const;

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
  std::set<std::pair<std::size_t, std::size_t>> marked_;
};

/// Broken at spaces to fit 100 columns, and ended with a line break.
Text paragraph(std::string_view text, std::size_t indent = 2);
/// The same, not indented.
Text heading(std::string_view text);

}  // namespace gumshoe::jobs
