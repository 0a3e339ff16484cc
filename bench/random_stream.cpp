// Writes the generator's raw output to standard output, in the order that the sampler takes it:
// one block of each input, then the next block of each. For dieharder -g 200.
#include <array>
#include <cstdio>

#include "engine/random/variates.hpp"
#include "engine/simd/simd.hpp"

int main() {
  using namespace gumshoe::engine;
  const std::uint64_t seed = Hash().word(1).text("").value();
  const std::array keys = {StreamKey::of(seed, "x1"), StreamKey::of(seed, "x2"),
                           StreamKey::of(seed, "x3"), StreamKey::of(seed, "x4")};
  std::array<std::uint64_t, keys.size() * kBlock> words{};
  for (std::uint64_t block = 0;; ++block) {
    for (std::size_t i = 0; i < keys.size(); ++i)
      random_words(keys[i].block(block), &words[i * kBlock]);
    if (std::fwrite(words.data(), sizeof(words), 1, stdout) != 1) return 0;
  }
}
