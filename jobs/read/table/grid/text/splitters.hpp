#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "jobs/read/table/grid/grid.hpp"

// The ways in which text is cut into cells. Each adds rows to a grid.
namespace gumshoe::jobs {

/// CSV or TSV, at the grid's separator, until the grid has `most` rows.
void split_delimited(std::string_view text, Grid& grid, std::size_t most);

/// Whether the text has the rule, such as |---|--:|, that stands under a Markdown table's header.
bool is_markdown(std::string_view text);
void split_markdown(std::string_view text, Grid& grid);

/// These two return the first line whose cells are in doubt, and make the best of it meanwhile.
/// Columns that two or more spaces set off:
std::optional<Warning> split_at_gaps(std::string_view text, Grid& grid);
/// Columns that one space may set off, though names and headings hold spaces too:
std::optional<Warning> split_into_words(std::string_view text, Grid& grid);

}  // namespace gumshoe::jobs
