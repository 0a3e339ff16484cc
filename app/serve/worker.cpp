#include "app/serve/worker.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <iostream>
#include <sstream>
#include <thread>

#include "app/terminal.hpp"
#include "jobs/service/service.hpp"

namespace gumshoe::app::serve {
namespace {

constexpr std::size_t kMebibyte = 1U << 20U;
// Each thread's stack counts against the memory.
constexpr std::size_t kMebibytesForAThread = 64;

// Not zero at the start: the libraries have theirs, and a sanitizer maps terabytes.
rlim_t data_in_use() {
  std::ifstream sizes("/proc/self/statm");
  rlim_t pages = 0;
  for (int field = 0; field < 6; ++field) sizes >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

void lower_limit(decltype(RLIMIT_DATA) resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
  if (setrlimit(resource, &limit) != 0) throw RunError("the job's limits could not be set");
}

void confine(const Site& site) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The server's connections to other users.
  for (int descriptor = 3; descriptor < 1024; ++descriptor) close(descriptor);
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_DATA, data_in_use() + site.max_memory * kMebibyte);
}

}  // namespace

WorkerStatus answer_one_call(const std::string& call, const Site& site,
                             std::map<std::string, std::string> examples) {
  const auto fail = [](WorkerStatus status, const std::string& message, const Place& place = {}) {
    print_verbatim(jobs::service::error_line(message, place));
    return status;
  };
  try {
    confine(site);
    std::ios::sync_with_stdio(false);
    std::stringstream request;
    request << std::cin.rdbuf();
    const auto threads = std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1,
                                                 site.max_memory / kMebibytesForAThread);
    jobs::service::answer(call, request.view(),
                          {.limits = {.seconds = site.max_seconds, .threads = threads},
                           .examples = std::move(examples),
                           .write = [](const std::string& bytes) { print_verbatim(bytes); }});
    return kAnswered;
  } catch (const InputError& error) {
    return fail(kRefused, error.what(), error.place());
  } catch (const std::bad_alloc&) {
    return fail(kRefused, fmt::format("the job needs more memory than this server's limit of {} "
                                      "MiB. The gumshoe command has no such limit",
                                      site.max_memory));
  } catch (const std::exception& error) {
    return fail(kBroke, error.what());
  }
}

}  // namespace gumshoe::app::serve
