#pragma once

#include <optional>
#include <vector>

#include "jobs/read/table/grid/grid.hpp"
#include "jobs/read/table/heading.hpp"

namespace gumshoe::jobs {

/// A grid's header row, matched with the wanted columns.
struct Header {
  std::size_t row = 0;         ///< index in the grid
  std::size_t first_body = 0;  ///< index of the row after the header and its row of units
  std::size_t line = 0;
  std::vector<std::optional<Heading>> matched;  ///< one for each wanted column
  std::vector<Heading> unused;
  bool all_capitals = false;
};

/// The fit of the row that would be taken as the header.
Fit header_fit(const Grid& grid, const std::vector<Column>& columns);

/// Refuses a header that lacks a required column or has one twice. A required `u` is left to the
/// caller, since the values may carry it. Warns of unused columns that look like wanted ones.
Header read_header(const Grid& grid, const std::vector<Column>& columns,
                   std::vector<Warning>& warnings);

/// " The header has 'a', 'b'."
std::string describe_header(const Grid& grid, const Header& header);

}  // namespace gumshoe::jobs
