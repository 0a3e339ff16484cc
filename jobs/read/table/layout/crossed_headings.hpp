#pragma once

#include <map>
#include <span>
#include <string>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

struct CrossedHeading {
  std::string name;      ///< of a point or a laboratory: "10 V"
  std::string quantity;  ///< "Value", "U (k=2) / mV"
  bool hidden = false;
};

/// By column. A header may give the same quantities for each of several names.
/// That pattern shows where a name ends, even one made of a heading's words: "Level 1", "K", "NO".
/// Empty unless every name has every quantity, or replicates.
using CrossedHeadings = std::map<std::size_t, CrossedHeading>;
CrossedHeadings crossed_headings(std::span<const GridRow* const> rows);

}  // namespace gumshoe::jobs
