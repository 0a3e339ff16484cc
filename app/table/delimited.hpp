#pragma once

#include "app/table/grid.hpp"

namespace gumshoe::app {

/// Splits CSV or TSV at the separator that a `sep=` line names, or else at the one that fits best.
Grid read_delimited(const SourceFile& file, const FitMeasure& fit);

}  // namespace gumshoe::app
