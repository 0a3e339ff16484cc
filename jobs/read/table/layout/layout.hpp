#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/layout/header.hpp"

namespace gumshoe::jobs {

struct BodyRow {
  const GridRow* row = nullptr;
  std::size_t block = 0;  ///< index of its title
};

/// The rows that share their headings.
struct Part {
  Header header;  ///< with a heading, blank if need be, for every column that has a cell
  std::vector<BodyRow> rows;
};

struct BlockTitle {
  std::size_t line = 0;
  std::string text;  ///< empty if the block has none
};

struct Layout {
  std::vector<Part> parts;
  std::vector<BlockTitle> titles;  ///< a block starts at each title and each repeat of the header
};

/// How well a grid suits the wanted columns, whichever way its headings run.
Fit layout_fit(const Grid& grid, const Account& account);

/// Takes `grid` into the account, turned if its headings run down the first column, and sorts its
/// rows into headers, titles, data and remarks.
Layout find_layout(Grid grid, Account& account);

/// The rows from the header on. What is left out goes to the account.
Layout read_body(Header header, Account& account);

/// Whether a row starts like a title or a footnote rather than with a name.
bool reads_as_prose(const GridRow& row);

/// Whether a title names a point or a loop: "10 V", "Loop A", "Analyte: lead".
bool names_point_or_loop(std::string_view title);

/// Takes the rows of --skip-rows out of the account's grid.
void skip_rows(Account& account);

}  // namespace gumshoe::jobs
