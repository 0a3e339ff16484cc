#pragma once

#include <cstddef>
#include <optional>
#include <span>

namespace gumshoe::jobs {

// Tests of what a type A evaluation assumes: independent readings from one normal distribution.

struct SerialCorrelation {
  double r;         ///< of neighbours
  double p;         ///< two-sided, of von Neumann's ratio
  double widening;  ///< the u of the mean that the autocorrelations suggest, over s/√n
};

/// Empty unless p < 0.002 and |r| ≥ 0.2, among 8 readings or more.
std::optional<SerialCorrelation> serial_correlation(std::span<const double> readings);

struct OutlyingReading {
  std::size_t index;
  double deviations;  ///< from the mean of the others, in their standard deviation
  double p;           ///< Grubbs's, two-sided
  double mean_without;
  double u_without;
};

/// Empty unless p < 0.001, among 3 readings or more. The others' scatter counts as at least
/// `resolution`.
std::optional<OutlyingReading> outlying_reading(std::span<const double> readings,
                                                double resolution);

}  // namespace gumshoe::jobs
