#include "engine/store/output_path.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstring>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

// A link there stands for an open file, and not for the name that the file had when it was opened.
bool lies_in_proc(const fs::path& path) {
  struct statfs system {};
  return statfs(folder_of(path).c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

}  // namespace

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

fs::path target_of(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, error); ++links) {
    if (lies_in_proc(path)) break;
    const fs::path next = fs::read_symlink(path, error);
    if (error) break;
    path = path.parent_path() / next;
  }
  return path;
}

std::optional<int> own_descriptor(const fs::path& path) {
  const fs::path target = target_of(path);
  std::error_code error;
  if (!fs::equivalent(folder_of(target), "/proc/self/fd", error)) return std::nullopt;
  const std::string name = target.filename().string();
  int number = -1;
  const char* end = name.data() + name.size();
  return std::from_chars(name.data(), end, number).ptr == end ? number : -1;
}

bool is_stream(const fs::path& path) {
  std::error_code error;
  return fs::is_other(path, error) || lies_in_proc(target_of(path));
}

void check_writable(const fs::path& path) {
  std::error_code error;
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("cannot write '{}': {}", path.string(), cause));
  };
  if (!path.has_filename() || fs::is_directory(path, error)) refuse("it is a folder");
  if (const std::optional<int> number = own_descriptor(path)) {
    const int flags = fcntl(*number, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) refuse("it is not open for writing");
    return;
  }
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT && errno != ENOTDIR)
    refuse(std::strerror(errno));
  if (is_stream(path)) return;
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

}  // namespace gumshoe::engine
