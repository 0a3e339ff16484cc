#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "jobs/kinds/context.hpp"

namespace gumshoe::jobs {

struct ComparisonPoint {
  Comparison comparison;
  double epoch = 0;                  ///< day zero, in days from 1970-01-01
  std::vector<std::string> missing;  ///< laboratories that have results only at other points
};

struct ComparisonScenario {
  std::vector<ComparisonPoint> points;
  std::vector<std::string> labs;  ///< of all points
  std::string unit;
  std::optional<double> coverage;  ///< if the file of results states one
};

/// Reads the table [comparison], [cipm] or [regional]. A pilot that is not among the laboratories
/// is dropped: whether that is an error is left to the caller.
ComparisonScenario read_comparison(const Setting& settings, Context& context);

/// The laboratories at one point, each once.
std::vector<std::string> labs_of(const Comparison& comparison);

/// The list of names in a flag such as "A,B".
Setting comma_list(const Setting& flag);

/// Such a table for the results in `file`, with those of the command's flags that belong in it.
Setting comparison_from_flags(const Setting& flags, const Setting& file);

}  // namespace gumshoe::jobs
