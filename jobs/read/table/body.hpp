#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/header.hpp"

namespace gumshoe::jobs {

/// The rows under the header that hold data: not comments, footnotes or the header again. What is
/// left out goes to `format` or, if it could have been data, to `warnings`. Refuses a row whose
/// cells do not line up with the header.
std::vector<const GridRow*> find_body(const Grid& grid, const Header& header,
                                      const std::vector<Column>& columns,
                                      std::vector<std::string>& format,
                                      std::vector<Warning>& warnings);

/// Whether a row starts like a title or a footnote rather than with a name.
bool reads_as_prose(const GridRow& row);

}  // namespace gumshoe::jobs
