#pragma once

#include <cstddef>
#include <string_view>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// What a cell's number format says of its meaning and its printed digits (ECMA-376, 18.8.31).
struct NumberFormat {
  enum class Kind { general, fixed, scientific, percent, date };
  Kind kind = Kind::general;
  int decimals = 0;
};

NumberFormat built_in_format(std::size_t id);
NumberFormat parse_number_format(std::string_view code);

/// A stored number as a cell. The format pads it with zeros, but never rounds it.
GridCell stored_number(std::string_view stored, const NumberFormat& format, bool dates_from_1904);

}  // namespace gumshoe::jobs
