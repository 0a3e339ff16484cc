#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jobs/report/text/text.hpp"
#include "jobs/result/json.hpp"
#include "jobs/result/names.hpp"
#include "jobs/result/rounding.hpp"

// Pieces of the terminal output of comparisons and links.
namespace gumshoe::jobs {

/// A table that leaves out each column in which no row has anything to say.
class SparseTable {
 public:
  /// `alignment` is as for TextTable.
  SparseTable(std::string alignment, std::vector<std::string> header);
  void add(std::vector<std::string> row);
  /// As TextTable::mark.
  void mark(std::size_t column, bool fails = true);
  /// Empty if there are no rows.
  [[nodiscard]] Text text() const;

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
  std::set<std::pair<std::size_t, std::size_t>> marked_;
};

/// A blank line, the heading and the body; nothing if the body is empty.
Text section(const std::string& heading, const Text& body);
/// "HEADING at POINT", or the heading alone for a point with no name.
std::string heading_at(const std::string& heading, const Json& point);

int digits_of(const Json& result);
/// By the least uncertainty at `path` in `items`, so that a column has one last digit.
Rounding common_rounding(const JsonList& items, std::string_view path, const Json& result);
/// "0.243", or "< 0.001".
std::string p_text(Figure p);
/// "0.6412 ± 0.0005", for the probability at `path`, whose standard error is at `path`_se.
/// One that few trials met is a bound: "< 3.0e-05".
std::string estimate_text(const Json& json, const std::string& path);
std::string mc_interval_text(const Json& quantity, const Rounding& rounding);
/// "propagated 95 %"
std::string mc_interval_heading(const Json& result);

/// The sentences that `describe` gives for the points, each once, and with its points if they
/// differ.
Text per_point_text(const JsonList& points, std::string (*describe)(const Json& point));

}  // namespace gumshoe::jobs
