#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace gumshoe {

/// All that a job can read. A name is looked for in `memory`, then in `folder`.
struct Files {
  /// The bytes of each file, by its name. A scenario's data are named relative to the scenario.
  std::map<std::string, std::string> memory;
  /// Where relative names start on the disk; "" is the working folder. Without it the job opens
  /// nothing, whatever its scenario names, so a scenario from a stranger is safe to run.
  std::optional<std::filesystem::path> folder;
};

}  // namespace gumshoe
