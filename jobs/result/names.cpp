#include "jobs/result/names.hpp"

#include <fmt/core.h>

namespace gumshoe::jobs {

std::string result_label(const std::string& lab, const std::string& loop) {
  return loop.empty() ? lab : fmt::format("{} (loop {})", lab, loop);
}

const std::vector<std::string>& scope_keys() {
  static const std::vector<std::string> keys = {"point", "loop", "lab", "output", "event", "input"};
  return keys;
}

}  // namespace gumshoe::jobs
