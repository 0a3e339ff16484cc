#include "engine/store/file_lock.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <cstring>
#include <thread>

#include "engine/random/hash.hpp"
#include "engine/store/atomic_file.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

// This kind of lock belongs to the open file, so two jobs in one process exclude each other too.
bool set_lock(const Descriptor& file, short type) {
  struct flock whole {};
  whole.l_type = type;
  return fcntl(file.number(), F_OFD_SETLK, &whole) == 0;
}

bool still_has_name(const Descriptor& file, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.number(), &opened) == 0 && lstat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino && opened.st_dev == named.st_dev;
}

Descriptor open_lock(const fs::path& path) {
  while (true) {
    Descriptor file(path, O_RDWR | O_CREAT | O_EXCL);
    // Whoever may write in the folder must be able to take over after a kill.
    if (file.is_open()) fchmod(file.number(), 0666);
    if (file.is_open() || errno != EEXIST) return file;
    file = Descriptor(path, O_RDWR | O_NOFOLLOW);
    if (file.is_open() || errno != ENOENT) return file;
  }
}

}  // namespace

fs::path FileLock::path_for(const fs::path& path) {
  constexpr std::size_t kLongestName = 200;
  const fs::path target = target_of(path);
  std::string name = target.filename().string();
  if (name.size() > kLongestName) name = fmt::format("{:016x}", Hash().text(name).value());
  return folder_of(target) / fmt::format(".{}.gumshoe-lock", name);
}

FileLock::FileLock(const fs::path& path, std::string_view noun, Sharing sharing)
    : path_(path_for(path)) {
  // A shard that ends has the lock alone for a moment.
  constexpr int kTries = 25;
  for (int tries = 0; !held_;) {
    file_ = open_lock(path_);
    if (!file_.is_open()) {
      throw RunError(fmt::format("cannot write '{}': its lock '{}': {}", path.string(),
                                 path_.string(), std::strerror(errno)));
    }
    if (set_lock(file_, sharing == Sharing::alone ? F_WRLCK : F_RDLCK)) {
      held_ = still_has_name(file_, path_);
    } else if (errno != EAGAIN && errno != EACCES && errno != EINTR) {
      return;
    } else if (++tries < kTries) {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    } else {
      throw InputError(
          fmt::format("another run is using the {} '{}': wait for it to end, or give another name",
                      noun, path.string()));
    }
  }
  if (sharing == Sharing::alone) remove_unfinished(path);
}

FileLock::~FileLock() {
  const bool is_last = !held_ || set_lock(file_, F_WRLCK);
  if (is_last && still_has_name(file_, path_)) unlink(path_.c_str());
  set_lock(file_, F_UNLCK);  // a forked child would keep it otherwise
}

}  // namespace gumshoe::engine
