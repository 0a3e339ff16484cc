#include "engine/summary/accumulator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gumshoe::engine {
namespace {

constexpr std::size_t kCountsInCache = 1U << 15U;

void move_into(FourSums& sums, std::uint64_t* exact) {
  for (std::size_t k = 0; k < 4; ++k) {
    const double* parts = &sums.parts[k * kParts];
    add_exactly(exact + k * kExactSumWords, std::accumulate(parts, parts + kParts, 0.0));
  }
  sums = {};
}

}  // namespace

Accumulator::Accumulator(const Layout& layout, std::span<const Threshold> thresholds)
    : layout_(layout),
      thresholds_(thresholds),
      tally_(layout.empty_tally()),
      cells_per_output_(layout.outputs() > 0 ? layout.bins(0).cell_count() : 0),
      counts_(cells_per_output_ * layout.outputs()),
      powers_(layout.outputs()),
      cross_(layout.pairs()),
      centred_(layout.pairs() > 0 ? layout.outputs() * kBlock : 0) {}

void Accumulator::begin_block(std::uint64_t block, std::size_t trials) {
  block_ = block;
  trials_ = trials;
}

void Accumulator::add(std::size_t tap, const double* values) {
  if (tap < layout_.outputs()) {
    add_output(tap, values);
  } else if (tap < layout_.outputs() + layout_.events()) {
    add_event(tap, values);
  } else {
    add_watch(tap, values);
  }
}

void Accumulator::add_output(std::size_t output, const double* values) {
  const Bins& bins = layout_.bins(output);
  std::uint32_t* counts = &counts_[output * cells_per_output_];
  if (counts_.size() > kCountsInCache) {
    // The middle half of the cells takes nearly all trials.
    for (std::size_t cell = cells_per_output_ / 4; cell < cells_per_output_ * 3 / 4; cell += 16)
      __builtin_prefetch(counts + cell);
  }
  Extremes extremes{};
  if (trials_ < kBlock ||
      !kernels_.powers(values, bins, powers_[output], cells_.data(), extremes)) {
    add_irregular(output, values);
    return;
  }
  if (!cross_.empty()) kernels_.centre(values, bins, &centred_[output * kBlock]);
  note_extremes(output, extremes);
  const std::size_t last = cells_per_output_ - 1;
  const std::uint32_t outer_before = counts[0] + counts[last];
#pragma GCC unroll 8
  for (const std::int32_t cell : cells_) ++counts[cell];
  if (bins.splits_inner_cells()) {
    for (std::size_t i = 0; i < kBlock; ++i) count_fine(output, cells_[i], values[i]);
    return;
  }
  std::uint32_t outer = counts[0] + counts[last] - outer_before;
  for (std::size_t i = 0; outer > 0; ++i) {
    if (static_cast<std::size_t>(cells_[i] - 1) < last - 1) continue;
    count_fine(output, cells_[i], values[i]);
    --outer;
  }
}

// A block that is cut short or has non-finite values. The centre stands in for those, as it adds
// nothing to any power.
void Accumulator::add_irregular(std::size_t output, const double* values) {
  const Bins& bins = layout_.bins(output);
  patched_.fill(bins.scaled_centre / bins.inverse_scale);
  std::size_t non_finite = 0;
  for (std::size_t i = 0; i < trials_; ++i) {
    const double x = values[i] + 0.0;
    if (!std::isfinite(x)) {
      ++non_finite;
      continue;
    }
    patched_[i] = x;
    const std::size_t cell = bins.cell_of(x);
    ++counts_[output * cells_per_output_ + cell];
    count_fine(output, cell, x);
    note_extremes(output, {x, x});
  }
  note_non_finite(output, non_finite);
  Extremes with_centre{};
  kernels_.powers(patched_.data(), bins, powers_[output], cells_.data(), with_centre);
  if (!cross_.empty()) kernels_.centre(patched_.data(), bins, &centred_[output * kBlock]);
}

void Accumulator::count_fine(std::size_t output, std::size_t cell, double x) {
  const Bins& bins = layout_.bins(output);
  const std::span<const double> edges = bins.edges(cell);
  if (edges.empty() || x < edges.front()) return;
  const double& edge = *(std::upper_bound(edges.begin(), edges.end(), x) - 1);
  ++tally_.sums[layout_.fine_bins(output) + bins.fine_index(edge)];
}

void Accumulator::add_event(std::size_t tap, const double* values) {
  const Threshold& threshold = thresholds_[tap - layout_.outputs()];
  double hits = trials_ == kBlock ? kernels_.hits(values, threshold) : NAN;
  if (std::isnan(hits)) {
    hits = static_cast<double>(
        std::count_if(values, values + trials_, [&](double x) { return threshold.is_met(x); }));
    note_non_finite(
        tap, std::count_if(values, values + trials_, [](double x) { return std::isnan(x); }));
  }
  tally_.sums[layout_.hits(tap - layout_.outputs())] += static_cast<std::uint64_t>(hits);
}

void Accumulator::add_watch(std::size_t tap, const double* values) {
  if (trials_ < kBlock) {
    std::fill(std::copy_n(values, trials_, patched_.begin()), patched_.end(), NAN);
    values = patched_.data();
  }
  note_extremes(tap, kernels_.extremes(values));
}

void Accumulator::note_non_finite(std::size_t tap, std::size_t count) {
  if (count == 0) return;
  tally_.sums[layout_.non_finite(tap)] += count;
  double& first = tally_.minima[Layout::first_bad_block(tap)];
  first = std::min(first, static_cast<double>(block_));
}

void Accumulator::note_extremes(std::size_t tap, const Extremes& extremes) {
  double& least = tally_.minima[Layout::least(tap)];
  double& negated = tally_.minima[Layout::greatest(tap)];
  least = std::min(least, extremes.least);
  negated = std::min(negated, -extremes.greatest);
}

void Accumulator::end_block() {
  for (std::size_t second = 1, pair = 0; pair < cross_.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      kernels_.cross(&centred_[first * kBlock], &centred_[second * kBlock], cross_[pair++]);
    }
  }
}

void Accumulator::end_batch() {
  for (std::size_t output = 0; output < powers_.size(); ++output) {
    move_into(powers_[output], &tally_.sums[layout_.power(output, 0)]);
  }
  for (std::size_t pair = 0; pair < cross_.size(); ++pair) {
    move_into(cross_[pair], &tally_.sums[layout_.cross(pair, 0)]);
  }
  if (++unflushed_batches_ == UINT32_MAX / kBatch) flush_counts();
}

void Accumulator::flush_counts() {
  for (std::size_t output = 0; output < layout_.outputs(); ++output) {
    for (std::size_t cell = 0; cell < cells_per_output_; ++cell) {
      tally_.sums[layout_.cells(output) + cell] +=
          std::exchange(counts_[output * cells_per_output_ + cell], 0);
    }
  }
  unflushed_batches_ = 0;
}

Tally Accumulator::take() {
  flush_counts();
  return std::exchange(tally_, layout_.empty_tally());
}

}  // namespace gumshoe::engine
