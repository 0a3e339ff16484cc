#include "engine/evaluation/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gumshoe::engine {

void Warnings::add(const std::string& subject, const std::string& remark) {
  auto entry = std::find_if(entries_.begin(), entries_.end(),
                            [&](const Entry& old) { return old.remark == remark; });
  if (entry == entries_.end()) entry = entries_.insert(entry, {remark});
  entry->subjects.push_back(subject);
}

void Warnings::append_to(std::vector<std::string>& warnings) const {
  constexpr std::size_t kNamed = 4;
  for (const auto& [remark, subjects] : entries_) {
    std::string names;
    for (std::size_t i = 0; i < std::min(kNamed, subjects.size()); ++i) {
      names += fmt::format("{}'{}'", i > 0 ? ", " : "", subjects[i]);
    }
    if (subjects.size() > kNamed) names += fmt::format(" and {} more", subjects.size() - kNamed);
    warnings.push_back(fmt::format("{}: {}", names, remark));
  }
}

}  // namespace gumshoe::engine
