#pragma once

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// Splits CSV or TSV at the separator that a `sep=` line names, or else at the one that fits best.
Grid read_delimited(const SourceFile& file, const std::string& encoding, const FitMeasure& fit);

}  // namespace gumshoe::jobs
