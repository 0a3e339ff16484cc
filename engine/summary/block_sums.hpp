#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "engine/summary/bins.hpp"

// Sums over one block. Each runs in eight interleaved parts, whatever the vector width, so that
// every instruction set adds the same numbers in the same order.
namespace gumshoe::engine {

constexpr std::size_t kParts = 8;

struct alignas(64) FourSums {
  std::array<double, 4 * kParts> parts{};
};

struct Extremes {
  double least;
  double greatest;
};

/// An event, as the values on one side of a limit. By default they are its own ones and zeros.
struct Threshold {
  double limit = 0.5;
  bool below = false;

  [[nodiscard]] bool is_met(double x) const { return below ? x < limit : x > limit; }
};

struct BlockKernels {
  /// Adds the first four powers of the centred values to `sums`, and gives each value's cell.
  /// Returns false and changes no sum if a value is not finite.
  bool (*powers)(const double* values, const Bins& bins, FourSums& sums, std::int32_t* cells,
                 Extremes& extremes);
  /// Adds ab, a²b², a³b and ab³.
  void (*cross)(const double* a, const double* b, FourSums& sums);
  void (*centre)(const double* values, const Bins& bins, double* centred);
  /// Of the values that are not NaN.
  Extremes (*extremes)(const double* values);
  /// How many values meet it; NaN if one of them may be NaN.
  double (*hits)(const double* values, const Threshold& threshold);
};

BlockKernels block_kernels();

}  // namespace gumshoe::engine
