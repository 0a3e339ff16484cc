#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "jobs/read/table/layout/layout.hpp"

namespace gumshoe::jobs {

/// What the cells of one column look like, whatever its heading says.
struct Profile {
  std::size_t rows = 0;
  std::size_t filled = 0;  ///< not counting the marks of missing values
  std::size_t figures = 0;
  std::size_t with_width = 0;  ///< figures with ± or brackets
  std::size_t whole = 0;       ///< figures that are integers
  std::size_t yes = 0;
  std::size_t no = 0;
  std::size_t ticks = 0;  ///< "x", "*"
  std::size_t units = 0;
  std::size_t dates = 0;
  std::size_t levels = 0;  ///< different texts
  double least = 0;
  double most = 0;
  bool counts_rows = false;  ///< 1, 2, 3, ...
  std::string examples;      ///< the first few, in quotes

  [[nodiscard]] bool is_numeric() const { return figures > 0 && 2 * figures >= filled; }
  [[nodiscard]] bool is_answers() const { return filled > 0 && yes + no + ticks == filled; }
  [[nodiscard]] bool is_units() const { return filled > 0 && units == filled; }
  [[nodiscard]] bool has_widths() const { return figures > 0 && with_width == figures; }
};

/// By column.
using Profiles = std::map<std::size_t, Profile>;
Profiles profiles_of(const Part& part);

bool is_tick(std::string_view text);

}  // namespace gumshoe::jobs
