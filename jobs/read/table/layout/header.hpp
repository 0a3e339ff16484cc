#pragma once

#include <span>
#include <vector>

#include "jobs/read/table/account.hpp"

namespace gumshoe::jobs {

/// The rows of a grid that head its columns. There are none if the data start at once.
struct Header {
  std::size_t first = 0;   ///< index in the grid
  std::size_t anchor = 0;  ///< of the row that says most
  std::size_t end = 0;
  std::size_t line = 0;
  std::vector<Heading> headings;  ///< from left to right
  Fit fit;
};

Header find_header(const Grid& grid, const Account& account);

/// The header round the row `anchor`, which takes no row before `floor`.
Header header_at(const Grid& grid, std::size_t anchor, std::size_t floor, const Account& account);

/// How well one row would head the wanted columns.
Fit row_fit(const GridRow& row, const Account& account);

/// Joins the rows of a header into one heading for each column.
std::vector<Heading> stack_headings(std::span<const GridRow* const> rows);

/// " The header has 'a', 'b'."
std::string describe_header(const Header& header);

}  // namespace gumshoe::jobs
