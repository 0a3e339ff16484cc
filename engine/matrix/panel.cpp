#include "engine/matrix/panel.hpp"

#include <algorithm>

#include "engine/simd/aligned.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/matrix/panel.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gumshoe::engine::HWY_NAMESPACE {
namespace {

constexpr std::size_t kTileRows = 4;
constexpr std::size_t kTileVectors = 2;
constexpr std::size_t kStripSize = kPanelPivots * kStripColumns;

// The tile stays in registers while the whole panel passes over it.
HWY_INLINE void subtract_tile(std::vector<double>* rows, std::size_t column, const double* of_rows,
                              const double* of_columns) {
  V tile[kTileRows * kTileVectors];
#pragma GCC unroll 8
  for (std::size_t k = 0; k < kTileRows * kTileVectors; ++k)
    tile[k] = load(&rows[k / kTileVectors][column + k % kTileVectors * kLanes]);
  for (std::size_t at = 0; at < kStripSize; at += kStripColumns) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kTileRows * kTileVectors; ++k) {
      tile[k] = tile[k] - all(of_rows[at + k / kTileVectors]) *
                              load(of_columns + at + k % kTileVectors * kLanes);
    }
  }
#pragma GCC unroll 8
  for (std::size_t k = 0; k < kTileRows * kTileVectors; ++k)
    store(tile[k], &rows[k / kTileVectors][column + k % kTileVectors * kLanes]);
}

}  // namespace

void panel_kernel(std::vector<std::vector<double>>& matrix, std::size_t first, bool upper_only) {
  const std::size_t strips = (matrix.size() - first) / kStripColumns;
  AlignedVector<double> panel(strips * kStripSize);
  std::vector<std::size_t> filled;  // most strips of a sparse matrix are zero
  for (std::size_t strip = 0; strip < strips; ++strip) {
    double* packed = &panel[strip * kStripSize];
    for (std::size_t pivot = 0; pivot < kPanelPivots; ++pivot) {
      std::copy_n(&matrix[first - kPanelPivots + pivot][first + strip * kStripColumns],
                  kStripColumns, packed + pivot * kStripColumns);
    }
    if (std::any_of(packed, packed + kStripSize, [](double x) { return x != 0; }))
      filled.push_back(strip);
  }
  for (const std::size_t down : filled) {
    for (const std::size_t across : filled) {
      if (upper_only && across < down) continue;
      for (std::size_t i = 0; i < kStripColumns; i += kTileRows) {
        for (std::size_t j = 0; j < kStripColumns; j += kTileVectors * kLanes) {
          subtract_tile(&matrix[first + down * kStripColumns + i],
                        first + across * kStripColumns + j, &panel[down * kStripSize + i],
                        &panel[across * kStripSize + j]);
        }
      }
    }
  }
}

void multiple_kernel(double* row, const double* finished, double factor, std::size_t count) {
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes)
    store(load(row + i) - all(factor) * load(finished + i), row + i);
  for (; i < count; ++i) row[i] -= factor * finished[i];
}

}  // namespace gumshoe::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gumshoe::engine {

void subtract_panel(std::vector<std::vector<double>>& matrix, std::size_t first, bool upper_only) {
  GUMSHOE_DISPATCH(panel_kernel)(matrix, first, upper_only);
}

void subtract_multiple(double* row, const double* finished, double factor, std::size_t count) {
  GUMSHOE_DISPATCH(multiple_kernel)(row, finished, factor, count);
}

}  // namespace gumshoe::engine
#endif
