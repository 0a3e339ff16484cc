#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/simd/aligned.hpp"
#include "engine/simd/simd.hpp"
#include "engine/summary/block_sums.hpp"
#include "engine/summary/tally.hpp"

namespace gumshoe::engine {

/// One thread's running tally.
class Accumulator {
 public:
  /// `thresholds` has one for each event.
  Accumulator(const Layout& layout, std::span<const Threshold> thresholds);

  /// Only the first `trials` values of each tap count.
  void begin_block(std::uint64_t block, std::size_t trials);
  void add(std::size_t tap, const double* values);
  void end_block();
  void end_batch();

  /// All that was added since the last call.
  Tally take();

 private:
  void add_output(std::size_t output, const double* values);
  void add_irregular(std::size_t output, const double* values);
  void count_fine(std::size_t output, std::size_t cell, double x);
  void add_event(std::size_t tap, const double* values);
  void add_watch(std::size_t tap, const double* values);
  void note_non_finite(std::size_t tap, std::size_t count);
  void note_extremes(std::size_t tap, const Extremes& extremes);
  void flush_counts();

  const Layout& layout_;
  std::span<const Threshold> thresholds_;
  BlockKernels kernels_ = block_kernels();
  Tally tally_;
  std::uint64_t block_ = 0;
  std::size_t trials_ = kBlock;
  std::size_t cells_per_output_;
  AlignedVector<std::uint32_t> counts_;  ///< half the cache of the tally's, and flushed into them
  std::uint64_t unflushed_batches_ = 0;
  std::vector<FourSums> powers_;
  std::vector<FourSums> cross_;
  AlignedVector<double> centred_;
  alignas(64) std::array<std::int32_t, kBlock> cells_{};
  alignas(64) std::array<double, kBlock> patched_{};
};

}  // namespace gumshoe::engine
