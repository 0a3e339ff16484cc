#include "engine/run/ranges.hpp"

#include <algorithm>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {

void Ranges::add(Range range) {
  if (range.end <= range.first) return;
  auto next = std::partition_point(list_.begin(), list_.end(),
                                   [&](const Range& old) { return old.end <= range.first; });
  if (next != list_.end() && next->first < range.end) {
    throw InputError("the same trials are saved twice");
  }
  if (next != list_.end() && next->first == range.end) {
    range.end = next->end;
    next = list_.erase(next);
  }
  if (next != list_.begin() && (next - 1)->end == range.first) {
    (next - 1)->end = range.end;
  } else {
    list_.insert(next, range);
  }
}

void Ranges::add(const Ranges& other) {
  for (const Range& range : other.list_) add(range);
}

std::uint64_t Ranges::size() const {
  std::uint64_t total = 0;
  for (const Range& range : list_) total += range.size();
  return total;
}

Ranges Ranges::missing_from(Range wanted) const {
  Ranges missing;
  for (const Range& range : list_) {
    missing.add({wanted.first, std::min(range.first, wanted.end)});
    wanted.first = std::max(wanted.first, range.end);
  }
  missing.add(wanted);
  return missing;
}

Ranges Ranges::share(std::uint64_t index, std::uint64_t count) const {
  const std::uint64_t total = size();
  const auto start = [&](std::uint64_t i) {
    return total / count * i + std::min(i, total % count);
  };
  return slice({start(index), start(index + 1)});
}

Ranges Ranges::slice(Range positions) const {
  Ranges result;
  std::uint64_t passed = 0;
  for (const Range& range : list_) {
    const auto at = [&](std::uint64_t position) {
      return range.first + std::clamp(position, passed, passed + range.size()) - passed;
    };
    result.add({at(positions.first), at(positions.end)});
    passed += range.size();
  }
  return result;
}

Range Ranges::take_front(std::uint64_t most) {
  Range& front = list_.front();
  const Range taken{front.first, front.first + std::min(most, front.size())};
  front.first = taken.end;
  if (front.size() == 0) list_.erase(list_.begin());
  return taken;
}

}  // namespace gumshoe::engine
