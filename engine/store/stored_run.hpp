#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace gumshoe::engine {

struct StoredSource {
  std::string name;
  std::string bytes;
};

struct StoredColumn {
  std::string name;
  std::variant<std::vector<double>, std::vector<std::string>> values;
};

/// What a samples file holds beside the trials.
struct StoredRun {
  std::string result;                 ///< the JSON result
  std::vector<StoredSource> sources;  ///< the scenario and its data, byte for byte
  std::vector<StoredColumn> table;    ///< of a study; written, and not read back
};

/// Throws InputError for a file that is damaged, foreign or of a newer format, and for a set of
/// files with a missing, cut or foreign part.
StoredRun read_stored_run(const std::filesystem::path& path);

}  // namespace gumshoe::engine
