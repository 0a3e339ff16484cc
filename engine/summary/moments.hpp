#pragma once

#include "engine/summary/tally.hpp"
#include "gumshoe/result.hpp"

namespace gumshoe::engine {

struct SampleMoments {
  Estimate mean;
  Estimate u;
};

/// Of `count` finite trials. A figure that overflows is empty.
SampleMoments sample_moments(const Layout& layout, const Tally& tally, std::size_t output,
                             double count);

/// Of two outputs that are finite in all `count` trials; `first` < `second`.
Estimate sample_correlation(const Layout& layout, const Tally& tally, std::size_t first,
                            std::size_t second, double count);

}  // namespace gumshoe::engine
