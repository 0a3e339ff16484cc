#include <array>
#include <numbers>
#include <set>

#include "engine/distributions/functions.hpp"
#include "engine/distributions/shape.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

double point_at(const Distribution& distribution, double score) {
  return standardised_origin(distribution) +
         distribution.u() * standardised_at_normal_score(distribution, score);
}

TEST(EveryDistribution, HasANameOfItsOwnAndADescription) {
  std::set<std::string_view> names;
  for (const ShapeDefinition& shape : shape_definitions()) {
    EXPECT_TRUE(names.insert(shape.name).second) << shape.name;
    EXPECT_FALSE(shape.description.empty()) << shape.name;
    EXPECT_EQ(shape.make(shape.example).shape_name(), shape.name);
  }
}

TEST(EveryDistribution, RefusesANegativeWidthAndAValueThatIsNotFinite) {
  for (const ShapeDefinition& shape : shape_definitions()) {
    ShapeParameters bad = shape.example;
    bad.value = NAN;
    EXPECT_REFUSED(std::ignore = shape.make(bad), "value is");
    bad = shape.example;
    (shape.width == Width::none ? bad.value : bad.width) = -1;
    EXPECT_REFUSED(std::ignore = shape.make(bad), "is -1");
  }
}

// By the midpoint rule over normal scores. Its error, from a corner, is below the step squared.
TEST(EveryDistribution, HasTheMomentsOfItsQuantilesWhichRiseWithinItsSupport) {
  constexpr double kStep = 1.0 / 256;
  for (const ShapeDefinition& shape : shape_definitions()) {
    SCOPED_TRACE(shape.name);
    const Distribution distribution = shape.make(shape.example);
    const ShapeMoments stated = shape.moments(distribution);
    const Bounds support = shape.support(distribution);
    std::array<double, 5> moments{};
    double last = support.low;
    for (int step = -2304; step < 2304; ++step) {
      const double z = (step + 0.5) * kStep;
      const double x = point_at(distribution, z);
      ASSERT_GE(x, last - 1e-7);
      ASSERT_LE(last = x, support.high + 1e-12);
      const double standardised =
          (x - distribution.value()) / (distribution.u() * stated.deviation_over_u);
      const double weight = kStep * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
      for (int k = 1; k <= 4; ++k) moments[k] += weight * std::pow(standardised, k);
    }
    EXPECT_NEAR(moments[1], 0, kStep * kStep);
    EXPECT_NEAR(moments[2], 1, kStep * kStep);
    EXPECT_NEAR(moments[3], stated.skewness, kStep * kStep);
    EXPECT_NEAR(moments[4] - 3, stated.excess_kurtosis, kStep * kStep);
  }
}

// By the same rule.
TEST(EveryDistribution, HasTheCharacteristicFunctionOfItsQuantiles) {
  constexpr double kStep = 1.0 / 512;
  constexpr std::array kArguments{1e-3, 0.1, 1.0, 2.5, 6.0, 11.0};
  for (const ShapeDefinition& shape : shape_definitions()) {
    const Distribution distribution = shape.make(shape.example);
    std::array<Characteristic, kArguments.size()> means{};
    for (int step = -3584; step < 3584; ++step) {
      const double z = (step + 0.5) * kStep;
      const double x = (point_at(distribution, z) - distribution.value()) / distribution.u();
      const double weight = kStep * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
      for (std::size_t i = 0; i < means.size(); ++i)
        means[i] += std::polar(weight, kArguments[i] * x);
    }
    for (std::size_t i = 0; i < means.size(); ++i) {
      const double t = kArguments[i];
      EXPECT_LT(std::abs(shape.characteristic(distribution, t) - means[i]), t * kStep * kStep)
          << shape.name << " at " << t;
    }
  }
}

TEST(EveryDistribution, HasAnEnvelopeThatFallsEverMoreSteeplyAboveItsCharacteristicFunction) {
  for (const ShapeDefinition& shape : shape_definitions()) {
    const Distribution distribution = shape.make(shape.example);
    double last = 1;
    double last_ratio = 1;
    for (int step = 0; step < 700 && last > 1e-100; ++step) {
      const double t = 1e-3 * std::exp(step / 50.0);
      const double envelope = shape.envelope(distribution, t);
      ASSERT_LE(std::abs(shape.characteristic(distribution, t)), envelope + 1e-13) << shape.name;
      ASSERT_LE(envelope / last, last_ratio + 1e-12) << shape.name << " at " << t;
      last_ratio = step > 0 ? envelope / last : 1;
      last = envelope;
    }
    EXPECT_LT(last, 0.03) << shape.name;
  }
}

TEST(EveryDistribution, IsDrawnAsItsQuantilesSayAndAlikeOnBothVectorPaths) {
  for (const ShapeDefinition& shape : shape_definitions()) {
    const Distribution distribution = shape.make(shape.example);
    Model model;
    const Quantity x = model.input("x", distribution);
    std::vector<double> on_avx2;
    for (const Simd simd : supported_simds()) {
      SCOPED_TRACE(std::string(shape.name) + " on " + std::string(simd_name(simd)));
      const ScopedSimd scoped(simd);
      const std::vector<double> trials = draw(model, {x}, 256)[0];
      const auto n = static_cast<double>(trials.size());
      for (const double z : {-3.0, -2.0, -1.0, -0.3, 0.3, 1.0, 2.0, 3.0}) {
        const double p = std::erfc(-z / std::numbers::sqrt2) / 2;
        const auto below = std::ranges::count_if(
            trials, [point = point_at(distribution, z)](double t) { return t < point; });
        EXPECT_NEAR(static_cast<double>(below), n * p, kSigmas * std::sqrt(n * p * (1 - p))) << z;
      }
      EXPECT_TRUE(shape.support(distribution).contains(std::ranges::min(trials)));
      EXPECT_TRUE(shape.support(distribution).contains(std::ranges::max(trials)));
      if (simd == Simd::avx2) on_avx2 = trials;
      EXPECT_TRUE(simd != Simd::avx512 || trials == on_avx2);
    }
  }
}

// The terms of second order are exact for a square.
TEST(EveryDistribution, GivesTheUncertaintyOfItsSquareToSecondOrder) {
  for (const ShapeDefinition& shape : shape_definitions()) {
    // The GUM takes a Student input as a Gaussian of its scale.
    if (shape.shape == Distribution::Shape::student) continue;
    Model model;
    const Quantity x = model.input("x", shape.make(shape.example));
    const QuantityResult y = run(model, x * x).outputs[0];
    EXPECT_ESTIMATES(y.mc.u, y.gum.u_second_order.value()) << shape.name;
  }
}

}  // namespace

}  // namespace gumshoe::engine
