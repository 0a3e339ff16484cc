#pragma once

#include <cstdint>
#include <vector>

#include "engine/summary/bins.hpp"
#include "engine/summary/exact_sum.hpp"

namespace gumshoe::engine {

/// Trials that one thread takes at a time. Rounded sums run over one batch in a fixed order, and
/// are exact from there on.
constexpr std::uint64_t kBatch = 8192;

/// Everything that is kept of any number of trials. Merging is exact, so its order is free.
struct Tally {
  std::vector<std::uint64_t> sums;  ///< counts and exact sums; they merge by addition
  std::vector<double> minima;       ///< a maximum is kept as the minimum of the negatives

  /// An empty tally stands for no trials. Throws InputError for one of another shape.
  void merge(const Tally& other);
};

constexpr std::size_t kPowers = 4;
/// Σab, Σa²b², Σa³b and Σab³ give a correlation and its standard error.
constexpr std::size_t kCrossSums = 4;

/// Where each figure lies in a tally. The taps of the tape are the outputs, then the events, then
/// the watched nodes, of which only the range is kept.
class Layout {
 public:
  Layout() = default;
  Layout(std::vector<Bins> bins, std::size_t events, std::size_t watches, bool pairs);

  [[nodiscard]] std::size_t outputs() const { return bins_.size(); }
  [[nodiscard]] std::size_t events() const { return events_; }
  [[nodiscard]] std::size_t taps() const { return outputs() + events_ + watches_; }
  [[nodiscard]] std::size_t pairs() const { return pairs_; }
  [[nodiscard]] const Bins& bins(std::size_t output) const { return bins_[output]; }
  [[nodiscard]] Tally empty_tally() const;

  // Positions in Tally::sums.
  [[nodiscard]] std::size_t non_finite(std::size_t tap) const { return tap; }
  [[nodiscard]] std::size_t hits(std::size_t event) const { return outputs() + events_ + event; }
  [[nodiscard]] std::size_t power(std::size_t output, std::size_t index) const {
    return starts_[output] + index * kExactSumWords;
  }
  [[nodiscard]] std::size_t cells(std::size_t output) const { return power(output, kPowers); }
  [[nodiscard]] std::size_t fine_bins(std::size_t output) const {
    return cells(output) + bins_[output].cell_count();
  }
  /// Pairs run (0,1), (0,2), (1,2), (0,3), …
  [[nodiscard]] std::size_t cross(std::size_t pair, std::size_t index) const {
    return starts_.back() + (pair * kCrossSums + index) * kExactSumWords;
  }

  // Positions in Tally::minima.
  static std::size_t least(std::size_t tap) { return 3 * tap; }
  static std::size_t greatest(std::size_t tap) { return 3 * tap + 1; }
  static std::size_t first_bad_block(std::size_t tap) { return 3 * tap + 2; }

 private:
  std::vector<Bins> bins_;
  std::vector<std::size_t> starts_;
  std::size_t events_ = 0;
  std::size_t watches_ = 0;
  std::size_t pairs_ = 0;
};

}  // namespace gumshoe::engine
