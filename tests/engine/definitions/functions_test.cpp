#include <array>
#include <random>
#include <set>

#include "engine/graph/bounds.hpp"
#include "engine/graph/plain.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using Point = std::array<double, 3>;

double value_at(const Function& function, const Point& x) {
  return engine::apply({.op = function.op}, std::span(x).first(function.arguments));
}

// The partial derivative, with its own derivatives along argument `along`.
Partial partial_at(const Function& function, const Point& x, std::size_t argument,
                   std::size_t along) {
  std::array<Jet, 3> jets = {x[0], x[1], x[2]};
  Jet y = value_at(function, x);
  const auto slope = [&](std::size_t which) {
    return function.partial({which, jets[0], jets[function.arguments > 1 ? 1 : 0], y});
  };
  jets[along].first = 1;
  if (slope(along).kind == Partial::Kind::slope) {
    y.first = slope(along).slope.value;
    y.second = slope(along).slope.first;
  }
  return slope(argument);
}

Point moved(Point x, std::size_t argument, double step) {
  x[argument] += step;
  return x;
}

TEST(EveryFunction, HasANameOfItsOwnAndADescription) {
  std::set<std::string_view> names;
  for (const Function& function : functions()) {
    EXPECT_TRUE(names.insert(function.name).second) << function.name;
    EXPECT_FALSE(function.description.empty()) << function.name;
    EXPECT_EQ(&function_of(function.op), &function);
    EXPECT_GT(function.operations, 0);
  }
}

// Each order against the central difference of the order below, whose error is about 10⁻⁹ here.
TEST(EveryFunction, HasTheDerivativesOfItsValueUpToTheThird) {
  constexpr double kStep = 1e-5;
  const std::vector<Point> points = {
      {0.3, 0.7, -1.1}, {-0.6, 1.9, 0.4}, {2.4, -1.3, 0.2}, {-2.2, -0.8, 3}, {0.8, 0.5, 1}};
  for (const Function& function : functions()) {
    SCOPED_TRACE(function.name);
    // A condition's partial only reports a jump.
    if (function.syntax == Syntax::logic) continue;
    int checked = 0;
    for (const Point& x : points) {
      if (!std::isfinite(value_at(function, x))) continue;
      for (std::size_t i = function.syntax == Syntax::choice ? 1 : 0; i < function.arguments;
           ++i, ++checked) {
        const auto expect = [&](double derivative, double above, double below) {
          EXPECT_NEAR(derivative, (above - below) / (2 * kStep), 1e-6 * (1 + std::abs(derivative)))
              << "argument " << i << " at " << x[0];
        };
        const Partial own = partial_at(function, x, i, i);
        const bool counts = own.kind != Partial::Kind::no_effect;
        expect(counts ? own.slope.value : 0, value_at(function, moved(x, i, kStep)),
               value_at(function, moved(x, i, -kStep)));
        for (std::size_t j = 0; counts && j < function.arguments; ++j) {
          const Jet at = partial_at(function, x, i, j).slope;
          const Jet above = partial_at(function, moved(x, j, kStep), i, j).slope;
          const Jet below = partial_at(function, moved(x, j, -kStep), i, j).slope;
          expect(at.first, above.value, below.value);
          expect(at.second, above.first, below.first);
        }
      }
    }
    EXPECT_GE(checked, 2);
  }
}

TEST(EveryFunction, StaysWithinItsRange) {
  std::mt19937 random(1);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() % 1001) / 1000;
  };
  for (const Function& function : functions()) {
    for (int round = 0; round < 300; ++round) {
      std::array<Bounds, 3> bounds{};
      for (Bounds& one : bounds) {
        const double low = random() % 4 == 0 ? std::round(uniform(-3, 3)) : uniform(-4, 4);
        one = {low, low + (random() % 3 == 0 ? 0 : uniform(0, 4))};
      }
      if (function.arguments == 1) bounds[1] = bounds[0];
      const Bounds range = function.range(
          {bounds[0], bounds[1], bounds[function.arguments - 1], function.arguments == 1});
      for (int trial = 0; trial < 20; ++trial) {
        Point x{};
        for (std::size_t i = 0; i < 3; ++i)
          x[i] = std::min(uniform(bounds[i].low, bounds[i].high), bounds[i].high);
        const double y = value_at(function, x);
        ASSERT_TRUE(!std::isfinite(y) || range.contains(y))
            << function.name << " of " << x[0] << ", " << x[1];
      }
    }
  }
}

TEST(EveryFunction, HasAKernelThatGivesItsValueInAndOutOfItsDomain) {
  const std::vector<double> awkward = {-HUGE_VAL, -1e300, -800,   -2,    -1,       -0.3,
                                       -1e-310,   0,      1e-310, 0.5,   1,        3,
                                       709,       800,    1e15,   1e300, HUGE_VAL, NAN};
  for (const Simd simd : supported_simds()) {
    const ScopedSimd scoped(simd);
    for (const Function& function : functions()) {
      Model model;
      const Quantity always =
          model.input("x", Distribution::rectangular(0, 1)) < 2;  // defeats constant folding
      std::vector<Quantity> sampled;
      std::vector<Point> points;
      for (const double a : awkward) {
        for (const double b : function.arguments > 1 ? awkward : std::vector{0.0}) {
          std::vector<Quantity> arguments = {if_else(always, a, 0), if_else(always, b, 0), 7};
          arguments.resize(function.arguments);
          sampled.push_back(call(function.op, arguments));
          points.push_back({a, b, 7});
        }
      }
      const auto trials = draw(model, sampled, 1);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const double got = trials[i][0];
        const double expected = value_at(function, points[i]);
        const bool same = std::isfinite(expected)
                              ? std::abs(got - expected) <= 1e-12 * std::abs(expected) + 1e-320
                              : got == expected || (std::isnan(got) && std::isnan(expected));
        EXPECT_TRUE(same) << function.name << " of " << points[i][0] << " and " << points[i][1]
                          << " gave " << got << " on " << simd_name(simd);
      }
    }
  }
}

}  // namespace

}  // namespace gumshoe::engine
