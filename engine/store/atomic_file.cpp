#include "engine/store/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <random>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path) {
  throw RunError(fmt::format("cannot write '{}': {}", path.string(), std::strerror(errno)));
}

class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags)
      : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  [[nodiscard]] bool write_all(std::string_view bytes) const {
    while (number_ >= 0 && !bytes.empty()) {
      const ssize_t written = write(number_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
    return number_ >= 0;
  }
  [[nodiscard]] bool sync() const { return number_ >= 0 && flush_to_disk(number_); }

 private:
  int number_;
};

// A link keeps pointing at the file that replaces its target.
fs::path target_of(const fs::path& path) {
  std::error_code error;
  if (!fs::is_symlink(path, error)) return path;
  const fs::path target = fs::weakly_canonical(path, error);
  return error ? path : target;
}

}  // namespace

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

bool is_device(const fs::path& path) {
  std::error_code error;
  return fs::is_other(path, error);
}

std::uint64_t fresh_token() {
  std::random_device device;
  return std::uint64_t{device()} << 32U | device();
}

fs::path temporary_for(const fs::path& path) {
  return folder_of(target_of(path)) / fmt::format("gumshoe-{:016x}.unfinished", fresh_token());
}

void check_writable(const fs::path& path) {
  std::error_code error;
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("cannot write '{}': {}", path.string(), cause));
  };
  if (!path.has_filename() || fs::is_directory(path, error)) refuse("it is a folder");
  const bool exists = access(path.c_str(), F_OK) == 0;
  if (!exists && errno == ENAMETOOLONG) refuse(std::strerror(errno));
  if (exists && access(path.c_str(), W_OK) != 0) refuse(std::strerror(errno));
  if (is_device(path)) return;
  const fs::path folder = folder_of(target_of(path));
  if (!fs::is_directory(folder, error))
    refuse(fmt::format("there is no folder '{}'", folder.string()));
  if (access(folder.c_str(), W_OK | X_OK) != 0) refuse(std::strerror(errno));
}

void check_free_space(const fs::path& path, double bytes) {
  std::error_code error;
  const auto available =
      static_cast<double>(fs::space(folder_of(target_of(path)), error).available);
  if (error || bytes <= available) return;
  throw RunError(
      fmt::format("cannot write '{}': it needs {:.1f} MB, but the disk has only {:.1f} MB "
                  "of free space",
                  path.string(), bytes / 1e6, available / 1e6));
}

void publish(const fs::path& temporary, const fs::path& path) {
  const fs::path target = target_of(path);
  if (!Descriptor(temporary, O_RDONLY).sync() || rename(temporary.c_str(), target.c_str()) != 0)
    fail(path);
  // Some file systems cannot sync a folder, and the file is whole either way.
  static_cast<void>(Descriptor(folder_of(target), O_RDONLY | O_DIRECTORY).sync());
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  if (is_device(path)) {
    if (!Descriptor(path, O_WRONLY).write_all(bytes)) fail(path);
    return;
  }
  const fs::path temporary = temporary_for(path);
  try {
    if (!Descriptor(temporary, O_WRONLY | O_CREAT | O_EXCL).write_all(bytes)) fail(path);
    publish(temporary, path);
  } catch (const RunError&) {
    unlink(temporary.c_str());
    throw;
  }
}

bool flush_to_disk(int descriptor) {
  return fsync(descriptor) == 0 || errno == EINVAL;
}

}  // namespace gumshoe::engine
