#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "jobs/read/table/grid/grid.hpp"

namespace gumshoe::jobs {

/// A cell such as "(10.21 ± 0.08) mV*", taken apart.
struct FigureText {
  std::string number;
  std::string unit;
  std::string mark;   ///< of a footnote
  std::string width;  ///< what follows a ±
  std::string width_unit;
  std::optional<double> k;  ///< "(k = 2)" after the ±
  bool only_width = false;  ///< "±0.08", which is in `number`
};

/// Nothing unless the cell holds a number, with no more than a ±, a unit and a footnote's mark.
std::optional<FigureText> figure_in(const GridCell& cell);

/// A number and nothing else, as "10 V" in a header is not.
bool is_bare_number(const GridCell& cell);

/// The number of a cell, for weighing evidence before the decimal mark is settled.
std::optional<PrintedNumber> rough_figure(const GridCell* cell);

/// "<0.10", "> 5", "<LOD".
bool is_limit(std::string_view text);

/// Removes the mark of a footnote from the end of `text`, and returns it.
std::string take_footnote_mark(std::string& text);

/// The mark that a footnote starts with, or "".
std::string leading_mark(std::string_view text);

}  // namespace gumshoe::jobs
