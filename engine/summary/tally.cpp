#include "engine/summary/tally.hpp"

#include <algorithm>
#include <cmath>

#include "gumshoe/error.hpp"

namespace gumshoe::engine {

void Tally::merge(const Tally& other) {
  if (other.minima.empty()) return;
  if (minima.empty()) {
    *this = other;
    return;
  }
  if (sums.size() != other.sums.size() || minima.size() != other.minima.size()) {
    throw InputError("the saved trials belong to another model");
  }
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += other.sums[i];
  for (std::size_t i = 0; i < minima.size(); ++i) minima[i] = std::min(minima[i], other.minima[i]);
}

Layout::Layout(std::vector<Bins> bins, std::size_t events, std::size_t watches, bool pairs)
    : bins_(std::move(bins)),
      starts_{outputs() + 2 * events},
      events_(events),
      watches_(watches),
      pairs_(pairs ? outputs() * (outputs() - 1) / 2 : 0) {
  for (std::size_t output = 0; output < outputs(); ++output) {
    starts_.push_back(fine_bins(output) + bins_[output].fine_count());
  }
}

Tally Layout::empty_tally() const {
  return {std::vector<std::uint64_t>(cross(pairs_, 0)), std::vector<double>(3 * taps(), HUGE_VAL)};
}

}  // namespace gumshoe::engine
