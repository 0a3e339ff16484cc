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
#include <chrono>
#include <csignal>
#include <ctime>
#include <fstream>
#include <system_error>
#include <thread>
#include <utility>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

// Closes the child's output. A host that reaps children itself leaves no exit status to go by.
constexpr std::string_view kFinished = "\nfinished";

constexpr std::chrono::milliseconds kFirstPatience{100};
constexpr std::chrono::milliseconds kLastPatience{20'000};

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
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGXCPU}) std::signal(number, SIG_DFL);
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL})
    std::signal(number, leave_quietly);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_CPU, allowance.seconds);
  lower_limit(RLIMIT_AS, mapped + allowance.bytes);
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
}

std::chrono::nanoseconds processor_time(pid_t process) {
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &time) != 0) return {};
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

// False if the child did no work for the length of `patience`, and was killed.
bool ends_by_itself(pid_t child, std::chrono::milliseconds patience) {
  constexpr std::chrono::milliseconds kPause{1};
  std::chrono::nanoseconds worked{};
  for (std::chrono::milliseconds idle{}; idle < patience; idle += kPause) {
    if (waitpid(child, nullptr, WNOHANG) != 0) return true;
    std::this_thread::sleep_for(kPause);
    const std::chrono::nanoseconds now = processor_time(child);
    if (std::exchange(worked, now) != now) idle = {};
  }
  kill(child, SIGKILL);
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  return false;
}

}  // namespace

std::optional<std::string> run_isolated(std::string_view input, const Allowance& allowance,
                                        const std::function<std::string(const char* path)>& work) {
  const MemoryFile in;
  const std::string path = in.path();
  if (!in.append(input) || access(path.c_str(), R_OK) != 0) fail_to_isolate();
  // A lock that another thread holds at the fork (iconv's, an allocator's) is never released in the
  // child. That says nothing of the input, so an idle child is replaced. Patience grows, since a
  // busy machine or a slow disk also keeps a child idle.
  for (auto patience = kFirstPatience; patience <= kLastPatience; patience += patience / 4) {
    const MemoryFile out;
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
    if (!ends_by_itself(child, patience)) continue;
    std::string result = out.bytes();
    if (!result.ends_with(kFinished)) return std::nullopt;
    result.resize(result.size() - kFinished.size());
    return result;
  }
  throw RunError("the process that reads xls workbooks stalls. Save the workbook as xlsx or CSV.");
}

}  // namespace gumshoe::jobs
