#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gumshoe/comparison.hpp"
#include "models/common.hpp"

namespace gumshoe::models {

/// The rows of one laboratory in one loop.
struct Entry {
  std::size_t lab;
  std::size_t loop;
  std::string name;  ///< the laboratory's, and the loop's if it is in several
  std::vector<const Measurement*> rows;

  [[nodiscard]] const std::string& place() const { return rows.front()->place; }
};

/// Who measured where.
struct Participants {
  /// Also names the loops, laboratories and entries of `result`, and lists the exclusions that the
  /// table itself makes.
  Participants(const Comparison& comparison, const Refuser& refuse, ComparisonResult& result);

  [[nodiscard]] std::optional<std::size_t> find_lab(const std::string& name) const;

  std::vector<Entry> entries;
  std::map<std::string, std::size_t> labs;
  std::vector<std::optional<std::size_t>> pilot_entry;  ///< of each loop
};

/// What is stated of a loop; a statement that names it comes before one of every loop.
LoopStatement statement_of(const Comparison& comparison, const std::string& loop);

}  // namespace gumshoe::models
