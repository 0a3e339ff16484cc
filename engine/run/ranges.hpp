#pragma once

#include <cstdint>
#include <vector>

namespace gumshoe::engine {

/// [first, end)
struct Range {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - first; }
  bool operator==(const Range&) const = default;
};

/// A set of batches, as ranges in order that neither touch nor overlap.
class Ranges {
 public:
  Ranges() = default;
  explicit Ranges(Range range) { add(range); }

  /// Throws InputError if it overlaps the set: those trials would count twice.
  void add(Range range);
  void add(const Ranges& other);

  [[nodiscard]] const std::vector<Range>& list() const { return list_; }
  [[nodiscard]] bool empty() const { return list_.empty(); }
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] std::uint64_t end() const { return list_.empty() ? 0 : list_.back().end; }
  /// What `wanted` has and this set lacks.
  [[nodiscard]] Ranges missing_from(Range wanted) const;
  /// Share number `index`, from 0, of `count` nearly equal shares.
  [[nodiscard]] Ranges share(std::uint64_t index, std::uint64_t count) const;
  /// The items at these positions of the set, from 0.
  [[nodiscard]] Ranges slice(Range positions) const;
  /// Removes and returns at most `most` items of the first range, which must exist.
  Range take_front(std::uint64_t most);

 private:
  std::vector<Range> list_;
};

}  // namespace gumshoe::engine
