#include "engine/store/atomic_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <cstring>
#include <optional>
#include <random>

#include "engine/random/hash.hpp"
#include "engine/run/interruption.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kUnfinished = ".unfinished";

[[noreturn]] void fail(const fs::path& path, const StopRequest* stop = nullptr) {
  const bool stopped = errno == EINTR && stop_cause(stop) != 0;
  throw RunError(
      fmt::format("cannot write '{}': {}", path.string(),
                  stopped ? interruption_message(stop_cause(stop)) : std::strerror(errno)));
}

bool may_try_again(const StopRequest* stop) {
  return errno == EINTR && stop_cause(stop) == 0;
}

bool write_all(int descriptor, std::string_view bytes, const StopRequest* stop) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && !may_try_again(stop)) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

void add_to_stream(const fs::path& path, std::string_view bytes, const StopRequest* stop) {
  // A copy of the descriptor shares its position with whoever else writes there.
  const std::optional<int> own = own_descriptor(path);
  Descriptor stream;
  do {
    stream =
        own ? Descriptor(fcntl(*own, F_DUPFD_CLOEXEC, 0)) : Descriptor(path, O_WRONLY | O_APPEND);
  } while (!stream.is_open() && may_try_again(stop));
  if (!stream.is_open() || !write_all(stream.number(), bytes, stop) || !stream.close())
    fail(path, stop);
}

std::string unfinished_prefix(const fs::path& target) {
  return fmt::format("gumshoe-{:016x}-", Hash().text(target.filename().string()).value());
}

// As far as the file system and this user's rights allow. What fails leaves the file more private.
void copy_permissions(const fs::path& from, const struct stat& old, int to) {
  const bool same_group = fchown(to, old.st_uid, old.st_gid) == 0 ||
                          fchown(to, static_cast<uid_t>(-1), old.st_gid) == 0;
  mode_t mode = (old.st_mode & 0777U) | S_IRUSR | S_IWUSR;
  if (!same_group) mode &= ~static_cast<mode_t>(S_IRWXG) | (mode & S_IRWXO) << 3U;
  constexpr const char* kAccessList = "system.posix_acl_access";
  std::string list(std::max<ssize_t>(getxattr(from.c_str(), kAccessList, nullptr, 0), 0), '\0');
  if (list.empty()) {
    fremovexattr(to, kAccessList);  // the folder's default
  } else if (getxattr(from.c_str(), kAccessList, list.data(), list.size()) < 0 ||
             fsetxattr(to, kAccessList, list.data(), list.size(), 0) != 0) {
    return;
  }
  fchmod(to, mode);
}

}  // namespace

std::uint64_t fresh_token() {
  std::random_device device;
  return std::uint64_t{device()} << 32U | device();
}

UnfinishedFile::UnfinishedFile(fs::path output) : output_(std::move(output)) {
  const fs::path target = target_of(output_);
  path_ = folder_of(target) /
          fmt::format("{}{:016x}{}", unfinished_prefix(target), fresh_token(), kUnfinished);
  struct stat old {};
  const bool replaces = stat(target.c_str(), &old) == 0;
  file_ = Descriptor(path_, O_WRONLY | O_CREAT | O_EXCL, replaces ? 0600 : 0666);
  if (!file_.is_open()) fail(output_);
  if (replaces) copy_permissions(target, old, file_.number());
}

UnfinishedFile::~UnfinishedFile() {
  if (!path_.empty()) unlink(path_.c_str());
}

void UnfinishedFile::publish(const fs::path& name) {
  const fs::path target = target_of(name);
  if (!flush_to_disk(file_.number()) || !file_.close() ||
      rename(path_.c_str(), target.c_str()) != 0)
    fail(output_);
  path_.clear();
  // Some file systems cannot sync a folder, and the file is whole either way.
  flush_to_disk(Descriptor(folder_of(target), O_RDONLY | O_DIRECTORY).number());
}

void remove_unfinished(const fs::path& output) {
  const fs::path target = target_of(output);
  const std::string prefix = unfinished_prefix(target);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_of(target), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(prefix) && name.ends_with(kUnfinished)) fs::remove(entry.path(), ignored);
  }
}

void write_atomically(const fs::path& path, std::string_view bytes, const StopRequest* stop) {
  if (is_stream(path)) return add_to_stream(path, bytes, stop);
  UnfinishedFile file(path);
  if (!write_all(file.descriptor(), bytes, nullptr)) fail(path);
  file.publish(path);
}

bool flush_to_disk(int descriptor) {
  while (fsync(descriptor) != 0) {
    if (errno != EINTR) return errno == EINVAL;
  }
  return true;
}

}  // namespace gumshoe::engine
