#include "engine/sampler/draw_cache.hpp"

#include "engine/run/simulator.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

// Each model differs from the one before in one thing that the draws depend on.
TEST(DrawCache, ChangesNoFigureWhetherItIsEmptyFullOrAmple) {
  struct Variant {
    const char* name;
    Distribution distribution;
    std::uint64_t seed = 1;
  };
  const std::vector<Variant> variants = {
      {"x", Distribution::normal(1, 1)},     {"x", Distribution::normal(1, 2)},
      {"x", Distribution::normal(3, 2)},     {"x", Distribution::gamma(3, 2)},
      {"x", Distribution::student(3, 2, 9)}, {"x", Distribution::student(3, 2, 8)},
      {"z", Distribution::student(3, 2, 8)}, {"z", Distribution::student(3, 2, 8), 2}};
  for (const std::int64_t bytes : {0, 20'000, 20'000'000}) {
    DrawCache cache(bytes);
    for (const Variant& variant : variants) {
      Model model;
      model.output("y", model.input(variant.name, variant.distribution));
      RunOptions options;
      options.trials = 20'000;
      options.seed = variant.seed;
      const auto mean_with = [&](DrawCache* kept) {
        return LocalSimulator(options, kept).run(model, {}).outputs[0].mc.mean.value;
      };
      const std::optional<double> plain = mean_with(nullptr);
      for (int use = 0; use < 3; ++use) EXPECT_EQ(mean_with(&cache), plain);
    }
  }
}

TEST(DrawCache, KeepsBlocksUntilItsMemoryIsFull) {
  BlockStore store(kBlock * sizeof(double));
  KeptDraws kept(store);
  const std::vector<double> values(kBlock, 7);
  std::vector<double> copied(kBlock);
  kept.offer(3, values.data());
  kept.offer(4, values.data());
  EXPECT_FALSE(kept.copy(2, copied.data()));
  EXPECT_FALSE(kept.copy(4, copied.data()));
  EXPECT_TRUE(kept.copy(3, copied.data()));
  EXPECT_EQ(copied, values);
}

}  // namespace
}  // namespace gumshoe::engine
