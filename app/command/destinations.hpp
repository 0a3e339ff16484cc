#pragma once

#include <filesystem>
#include <vector>

#include "app/command/arguments.hpp"
#include "app/output/csv.hpp"

namespace gumshoe::app {

/// Where a result goes: the terminal, and the files that the command line names.
class Destinations {
 public:
  /// Throws InputError if a file could not be written, or would replace one of `inputs` or
  /// another output. Of `tables` only the names count.
  Destinations(const Arguments& arguments, std::vector<std::filesystem::path> inputs,
               const std::vector<CsvTable>& tables);

  /// Writes all that can be written, then throws RunError if anything could not.
  void deliver(const Json& result) const;

 private:
  void check(const std::vector<CsvTable>& tables) const;

  const Arguments* arguments_;
  std::vector<std::filesystem::path> inputs_;
};

}  // namespace gumshoe::app
