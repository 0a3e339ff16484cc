#pragma once

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// Splits text as Markdown if it has a table's rule, at the separator that a `sep=` line names, or
/// else in the way that fits best. `encoding` may be empty.
Grid read_text_grid(const SourceFile& file, const std::string& encoding, const FitMeasure& fit);

}  // namespace gumshoe::jobs
