#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

#include "engine/store/descriptor.hpp"
#include "engine/store/output_path.hpp"
#include "gumshoe/stop.hpp"

namespace gumshoe::engine {

/// Differs on every call, in every process. It names files, and never touches a result.
std::uint64_t fresh_token();

/// A file that is being written under a temporary name. It goes, unless it is published.
/// Every member throws RunError for a failed write.
class UnfinishedFile {
 public:
  /// Lies beside the file that `output` leads to, and has that file's permissions from the start.
  explicit UnfinishedFile(std::filesystem::path output);
  UnfinishedFile(const UnfinishedFile&) = delete;
  UnfinishedFile& operator=(const UnfinishedFile&) = delete;
  ~UnfinishedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] int descriptor() const { return file_.number(); }
  /// Puts it on the disk, then gives it a name in one step. A link stays, and leads to it.
  void publish(const std::filesystem::path& name);

 private:
  std::filesystem::path output_;
  std::filesystem::path path_;
  Descriptor file_;
};

/// Removes what killed runs left unfinished for `output`. Only its one writer may call this.
void remove_unfinished(const std::filesystem::path& output);

/// Replaces the file in one step, or throws RunError and leaves the earlier one whole.
/// A stream is added to; after a stop request, the next signal ends a wait for its reader.
void write_atomically(const std::filesystem::path& path, std::string_view bytes,
                      const StopRequest* stop = nullptr);

/// False, with errno set, if it fails. A file that cannot be flushed at all counts as flushed.
bool flush_to_disk(int descriptor);

}  // namespace gumshoe::engine
