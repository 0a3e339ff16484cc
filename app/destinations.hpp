#pragma once

#include "app/arguments.hpp"
#include "jobs/run/result_files.hpp"

namespace gumshoe::app {

/// Where a result goes: the terminal, and the files that the command line names.
class Destinations {
 public:
  /// Throws InputError if a file could not be written, or would replace an input or
  /// another output.
  Destinations(const Arguments& arguments, const Control& control, const Outline& outline);

  /// Writes all that can be written, then throws RunError if anything could not.
  void deliver(const Report& report) const;

 private:
  const Arguments* arguments_;
  jobs::ResultFiles files_;
};

}  // namespace gumshoe::app
