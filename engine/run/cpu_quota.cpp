#include "engine/run/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>

namespace gumshoe::engine {
namespace {

namespace fs = std::filesystem;

bool lists_cpu(const std::string& controllers) {
  return ("," + controllers + ",").find(",cpu,") != std::string::npos;
}

// Lines read "0::/path" for version 2, and "4:cpu,cpuacct:/path" for version 1.
std::optional<fs::path> own_cgroup(const fs::path& root, bool unified) {
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                          std::getline(lines, controllers, ':') &&
                                          std::getline(lines, path);) {
    if (unified ? controllers.empty() : lists_cpu(controllers)) return path;
  }
  return std::nullopt;
}

// mountinfo writes a space as \040.
fs::path mount_path(std::string text) {
  for (std::size_t at = text.find('\\'); at < text.size(); at = text.find('\\', at + 1))
    text.replace(at, 4, 1,
                 static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8)));
  return text;
}

double cores_allowed(const fs::path& group, bool unified) {
  double quota = 0;  // no limit reads "max" or -1
  double period = 0;
  if (unified) {
    std::ifstream(group / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

}  // namespace

std::optional<int> cpu_quota(const fs::path& root) {
  double least = HUGE_VAL;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    if (line.find(" - cgroup") == std::string::npos) continue;
    std::istringstream fields(line);
    std::string skipped;
    std::string top;
    std::string point;
    std::string type;
    std::string options;
    fields >> skipped >> skipped >> skipped >> top >> point;
    while (fields >> skipped && skipped != "-") {
    }
    fields >> type >> skipped >> options;
    const bool unified = type == "cgroup2";
    const std::optional<fs::path> own = own_cgroup(root, unified);
    if (!own || !(unified || lists_cpu(options))) continue;
    // A container mounts only its own branch. Every group on the way down sets a limit.
    fs::path group = root / mount_path(point).relative_path();
    least = std::min(least, cores_allowed(group, unified));
    for (const fs::path& step : own->lexically_relative(mount_path(top))) {
      if (step == "..") break;
      least = std::min(least, cores_allowed(group /= step, unified));
    }
  }
  return least < 1e6 ? std::optional(static_cast<int>(std::ceil(least))) : std::nullopt;
}

}  // namespace gumshoe::engine
