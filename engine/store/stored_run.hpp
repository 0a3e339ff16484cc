#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "gumshoe/stop.hpp"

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
  std::vector<std::string> warnings;  ///< about the file that was read
};

/// Throws InputError for a file that is damaged, foreign or of a newer format, and for a set of
/// files with a missing, cut or foreign part. With `verify` it reads every trial too.
StoredRun read_stored_run(const std::filesystem::path& path, bool verify = false,
                          const StopRequest* stop = nullptr);

/// Makes a set of files one file, then deletes its parts. Any failure leaves the set as it was.
void pack_stored_run(const std::filesystem::path& path, const StopRequest* stop);

/// What a file holds, as far as its first bytes and its stamp tell.
enum class StoredKind { other, checkpoint, samples, part, foreign_hdf5 };
StoredKind stored_kind(const std::filesystem::path& path);

}  // namespace gumshoe::engine
