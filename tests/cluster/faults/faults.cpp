// Preloaded into the program, it makes one system call fail for the files whose names match.
// GUMSHOE_TEST_FAULT is "CALL PATTERN EFFECT". The effect is an errno, 0 for SIGKILL, or -1 for a
// call that says so and never returns.

#include <dlfcn.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

using Text = std::array<char, 4096>;

bool fails(const char* call, const char* path) {
  const char* fault = std::getenv("GUMSHOE_TEST_FAULT");
  Text wanted{};
  Text pattern{};
  int effect = 0;
  if (fault == nullptr ||
      std::sscanf(fault, "%99s %999s %d", wanted.data(), pattern.data(), &effect) != 3 ||
      std::strcmp(call, wanted.data()) != 0 || fnmatch(pattern.data(), path, 0) != 0)
    return false;
  if (effect == 0) std::raise(SIGKILL);
  if (effect < 0) {
    std::fputs("stalled\n", stderr);
    for (;;) pause();
  }
  errno = effect;
  return true;
}

Text path_of(int descriptor) {
  Text link{};
  Text path{};
  std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", descriptor);
  if (readlink(link.data(), path.data(), path.size() - 1) < 0) path[0] = '\0';
  return path;
}

template <class Function>
Function* real(Function* /*own*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved
extern "C" {

int close(int descriptor) {
  const Text path = path_of(descriptor);
  const int status = real(close, "close")(descriptor);
  return fails("close", path.data()) ? -1 : status;
}

ssize_t pwrite64(int descriptor, const void* bytes, size_t size, off64_t offset) {
  if (fails("write", path_of(descriptor).data())) return -1;
  return real(pwrite64, "pwrite64")(descriptor, bytes, size, offset);
}

ssize_t pwrite(int descriptor, const void* bytes, size_t size, off_t offset) {
  return pwrite64(descriptor, bytes, size, offset);
}

int rename(const char* from, const char* to) noexcept {
  return fails("rename", to) ? -1 : real(rename, "rename")(from, to);
}

int remove(const char* path) noexcept {
  return fails("remove", path) ? -1 : real(remove, "remove")(path);
}

int fcntl(int descriptor, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  void* argument = va_arg(arguments, void*);
  va_end(arguments);
  if (command == F_OFD_SETLK && fails("lock", path_of(descriptor).data())) return -1;
  return real(fcntl, "fcntl")(descriptor, command, argument);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
