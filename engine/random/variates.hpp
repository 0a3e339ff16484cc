#pragma once

#include <cstdint>

#include "engine/random/hash.hpp"
#include "gumshoe/distribution.hpp"

namespace gumshoe::engine {

/// The two arguments of pcg-cpp's `pcg64_once_insecure` (RXS-M-XS 64).
struct Stream {
  std::uint64_t seed;
  std::uint64_t sequence;
};

/// Two independent hashes of the run's seed and an input's name.
struct StreamKey {
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  static constexpr StreamKey of(std::uint64_t seed, std::string_view input) {
    return {Hash().word(1).word(seed).text(input).value(),
            Hash().word(2).word(seed).text(input).value()};
  }

  /// The block enters both halves: streams that differ only in their sequence are correlated.
  [[nodiscard]] constexpr Stream block(std::uint64_t index) const {
    return {scramble(first + index * 0x9e3779b97f4a7c15),
            scramble(second + index * 0xd1b54a32d192ed03)};
  }
};

/// Fills one block with draws. They depend on the stream alone, not on the vector width.
using Generator = void (*)(const Stream& stream, const Distribution& distribution, double* block);

Generator generator_for(Distribution::Shape shape);

/// The first block of a stream's raw output.
void random_words(const Stream& stream, std::uint64_t* block);

}  // namespace gumshoe::engine
