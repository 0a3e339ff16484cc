#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/arguments.hpp"

namespace gumshoe::app {

/// Where a result goes: the terminal, and the files that the command line names.
class Destinations {
 public:
  /// Throws InputError if a file could not be written, or would replace an input or
  /// another output.
  Destinations(const Arguments& arguments, const Outline& outline);

  /// Writes all that can be written, then throws RunError if anything could not.
  void deliver(const Report& report) const;

 private:
  void check(const std::vector<std::string>& tables) const;

  const Arguments* arguments_;
  std::vector<std::filesystem::path> inputs_;
};

}  // namespace gumshoe::app
