#pragma once

#include <filesystem>
#include <string_view>

#include "engine/store/descriptor.hpp"

namespace gumshoe::engine {

/// Keeps other runs, of this process or any other, from writing one file. The system holds the
/// lock, so it ends with its process, however that ends.
class FileLock {
 public:
  enum class Sharing { alone, among_shards };

  /// Throws InputError, which calls the file `noun`, if another run has it. A run that has it alone
  /// clears away what killed runs left unfinished.
  FileLock(const std::filesystem::path& path, std::string_view noun,
           Sharing sharing = Sharing::alone);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  /// False on a file system without locks.
  [[nodiscard]] bool is_held() const { return held_; }
  /// The empty, hidden file that carries the lock, since the file itself is replaced as it is
  /// saved.
  static std::filesystem::path path_for(const std::filesystem::path& path);

 private:
  std::filesystem::path path_;
  Descriptor file_;
  bool held_ = false;
};

}  // namespace gumshoe::engine
