#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace gumshoe::jobs {

// Rough figures for weighing evidence. None of them takes an empty list.

inline double median_of(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  return numbers[numbers.size() / 2] / 2 + numbers[(numbers.size() - 1) / 2] / 2;
}

inline double mean_of(const std::vector<double>& numbers) {
  double mean = 0;
  for (const double x : numbers) mean += x / static_cast<double>(numbers.size());
  return mean;
}

inline double standard_deviation(const std::vector<double>& numbers) {
  const double mean = mean_of(numbers);
  double squares = 0;
  for (const double x : numbers) squares += (x - mean) * (x - mean);
  return std::sqrt(squares / static_cast<double>(numbers.size() - 1));
}

inline double median_deviation(std::vector<double> numbers) {
  const double median = median_of(numbers);
  for (double& x : numbers) x = std::abs(x - median);
  return median_of(std::move(numbers));
}

}  // namespace gumshoe::jobs
