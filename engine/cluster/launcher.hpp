#pragma once

#include <optional>
#include <string>

namespace gumshoe::engine {

/// What the environment says of the program that started this process as one of several.
struct Launcher {
  std::string name;
  std::optional<long> tasks;  ///< PMIx alone does not say
  bool offers_mpi = true;

  /// Empty for a process that is alone, or that GUMSHOE_MPI=off tells to work alone.
  /// Throws InputError for another value than "on" or "off".
  static std::optional<Launcher> find();
  /// Why this task cannot share a run, and what to do.
  [[nodiscard]] std::string complaint(const std::string& cause) const;
};

}  // namespace gumshoe::engine
