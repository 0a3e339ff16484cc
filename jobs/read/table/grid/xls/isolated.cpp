// The calls to Linux that the reading of xls needs.

#include "jobs/read/table/grid/xls/isolated.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <fstream>
#include <system_error>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

// Closes the child's output. A host that reaps children itself leaves no exit status to go by.
constexpr std::string_view kFinished = "\nfinished";

[[noreturn]] void fail_to_isolate() {
  throw RunError("cannot start the process that reads xls workbooks: " +
                 std::generic_category().message(errno));
}

class MemoryFile {
 public:
  MemoryFile() : descriptor_(memfd_create("gumshoe", MFD_CLOEXEC)) {
    if (descriptor_ < 0) fail_to_isolate();
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

  [[nodiscard]] bool append(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) bytes.remove_prefix(written);
    }
    return true;
  }

  [[nodiscard]] std::string bytes() const {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) fail_to_isolate();
    std::string all(status.st_size, '\0');
    if (pread(descriptor_, all.data(), all.size(), 0) != status.st_size) fail_to_isolate();
    return all;
  }

 private:
  int descriptor_;
};

void lower_limit(decltype(RLIMIT_AS) resource, rlim_t most) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur <= most) return;
  limit = {most, most};
  setrlimit(resource, &limit);
}

rlim_t mapped_bytes() {
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

[[noreturn]] void leave_quietly(int /*signal*/) {
  _exit(1);
}

// The child must not run the host's handlers, print its crash or dump its core.
void confine(const Allowance& allowance, rlim_t mapped) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGALRM}) std::signal(number, SIG_DFL);
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL})
    std::signal(number, leave_quietly);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_CPU, allowance.seconds);
  lower_limit(RLIMIT_AS, mapped + allowance.bytes);
  // A lock that another thread held at the fork is never released, and waiting takes no CPU.
  constexpr unsigned kWaitPerSecondOfWork = 12;
  alarm(kWaitPerSecondOfWork * allowance.seconds);
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
}

}  // namespace

std::optional<std::string> run_isolated(std::string_view input, const Allowance& allowance,
                                        const std::function<std::string(const char* path)>& work) {
  const MemoryFile in;
  const MemoryFile out;
  const std::string path = in.path();
  if (!in.append(input) || access(path.c_str(), R_OK) != 0) fail_to_isolate();
  const rlim_t mapped = mapped_bytes();
  const pid_t child = fork();
  if (child < 0) fail_to_isolate();
  if (child == 0) {
    confine(allowance, mapped);
    try {
      _exit(out.append(work(path.c_str())) && out.append(kFinished) ? 0 : 1);
    } catch (...) {
      _exit(1);
    }
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  std::string result = out.bytes();
  if (!result.ends_with(kFinished)) return std::nullopt;
  result.resize(result.size() - kFinished.size());
  return result;
}

}  // namespace gumshoe::jobs
