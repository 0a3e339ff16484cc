#include <numbers>

#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;
using Names = std::vector<std::string>;

void expect_indices(const SobolLine& line, const Names& inputs, double first_order, double total) {
  EXPECT_EQ(line.inputs, inputs);
  EXPECT_ESTIMATES(line.first_order, first_order) << inputs[0];
  EXPECT_ESTIMATES(line.total, total) << inputs[0];
}

Model ishigami() {
  Model model;
  const D angle = D::rectangular(0, std::numbers::pi);
  const Quantity x = model.input("x", angle);
  const Quantity y = model.input("y", angle);
  const Quantity z = model.input("z", angle);
  model.output("f", sin(x) * (1 + 0.1 * pow(z, 4)) + 7 * pow(sin(y), 2));
  return model;
}

// The parts of its variance: from x alone, from y, and from x and z together.
const double kOfX = std::pow(1 + std::pow(std::numbers::pi, 4) / 50, 2) / 2;
const double kOfY = 49.0 / 8;
const double kOfXAndZ = 0.08 * std::pow(std::numbers::pi, 8) / 225;
const double kOfAll = kOfX + kOfY + kOfXAndZ;

TEST(Sobol, GivesTheIndicesOfIshigamisFunction) {
  const auto budget =
      evaluate(ishigami(), {.trials = 500'000, .sensitivity = true}).outputs[0].mc.budget;
  ASSERT_EQ(budget.size(), 3);
  expect_indices(budget[0], {"x"}, kOfX / kOfAll, (kOfX + kOfXAndZ) / kOfAll);
  expect_indices(budget[1], {"y"}, kOfY / kOfAll, kOfY / kOfAll);
  expect_indices(budget[2], {"z"}, 0, kOfXAndZ / kOfAll);
}

TEST(Sobol, HasStandardErrorsThatMatchTheScatterOfSeeds) {
  constexpr int kSeeds = 60;
  double first_order = 0;
  double total = 0;
  for (std::uint64_t seed = 1; seed <= kSeeds; ++seed) {
    const SobolLine x = evaluate(ishigami(), {.trials = 100, .seed = seed, .sensitivity = true})
                            .outputs[0]
                            .mc.budget.at(0);
    first_order += std::pow((*x.first_order.value - kOfX / kOfAll) / *x.first_order.se, 2);
    total += std::pow((*x.total.value - (kOfX + kOfXAndZ) / kOfAll) / *x.total.se, 2);
  }
  for (const double chi2 : {first_order, total})
    EXPECT_NEAR(chi2, kSeeds, 4 * std::sqrt(2 * kSeeds));
}

TEST(Sobol, KeepsDependentInputsTogetherAndLeavesOutIdleOnes) {
  Model model;
  const Quantity a = model.input("a", D::normal(1e9, 1));
  const Quantity b = model.input("b", D::normal(0, 1));
  const Quantity c = model.input("c", D::normal(0, 1));
  const Quantity s = model.input("s", D::student(0, 1, 10));
  const Quantity t = model.input("t", D::student(0, 1, 10));
  const Quantity exact = model.input("exact", D::normal(1, 0));
  model.correlate(a, c, 0.5);
  model.share_dof({s, t}, 10);
  model.output("sum", exact * (a + b + c + s - t));  // 3 + 1 + 2·10/8
  model.output("product", b * c);
  const ModelResult result = evaluate(model, {.trials = 200'000, .sensitivity = true});
  const std::vector<SobolLine>& sum = result.outputs[0].mc.budget;
  ASSERT_EQ(sum.size(), 3);
  expect_indices(sum[0], {"a", "c"}, 3 / 6.5, 3 / 6.5);
  expect_indices(sum[1], {"b"}, 1 / 6.5, 1 / 6.5);
  expect_indices(sum[2], {"s", "t"}, 2.5 / 6.5, 2.5 / 6.5);
  const std::vector<SobolLine>& product = result.outputs[1].mc.budget;
  ASSERT_EQ(product.size(), 2);
  expect_indices(product[0], {"c"}, 0, 1);
  expect_indices(product[1], {"b"}, 0, 1);
}

TEST(Sobol, ChangesNoOtherFigureAndIsAlikeOnAnyThreads) {
  const auto mc = [](int threads, bool sensitivity) {
    return evaluate(ishigami(), {.threads = threads, .digits = 1, .sensitivity = sensitivity})
        .outputs[0]
        .mc;
  };
  EXPECT_TRUE(mc(1, false).budget.empty());
  EXPECT_EQ(mc(1, false).u.value, mc(1, true).u.value);
  EXPECT_EQ(mc(1, true).budget.at(2).total.value, mc(3, true).budget.at(2).total.value);
}

TEST(Sobol, SaysWhyThereIsNoBudget) {
  Model model;
  const Quantity x = model.input("x", D::normal(1, 1));
  model.output("heavy", x + model.input("t", D::student(0, 1, 2)));
  model.output("root", sqrt(x));
  const ModelResult result = evaluate(model, {.trials = 10'000, .sensitivity = true});
  EXPECT_TRUE(result.outputs[0].mc.budget.empty() && result.outputs[1].mc.budget.empty());
  EXPECT_TRUE(warns(result, "'heavy': no Monte Carlo budget, because it has no variance"));
  EXPECT_TRUE(warns(result, "'root': no Monte Carlo budget, because too many trials"));
  EXPECT_TRUE(warns(evaluate(ishigami(), {.trials = 100, .max_work = 1e6, .sensitivity = true}),
                    "too large for a Monte Carlo budget"));
}

}  // namespace
}  // namespace gumshoe::engine
