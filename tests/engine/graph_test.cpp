#include <cstring>
#include <random>

#include "engine/graph/bounds.hpp"
#include "engine/graph/plain.hpp"
#include "engine/gum/derivatives.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;
using Q = const Quantity&;
using Formula = Quantity (*)(Q, Q, Q);

// Each stays smooth and of moderate size for any arguments of moderate size.
const std::vector<Formula> kSmooth = {
    [](Q a, Q b, Q) { return a + b; },
    [](Q a, Q b, Q) { return a - b * 0.5; },
    [](Q a, Q b, Q) { return a * tanh(b); },
    [](Q a, Q b, Q) { return a / (2 + sin(b)); },
    [](Q a, Q b, Q) { return pow(2 + cos(a), sin(b)); },
    [](Q a, Q, Q) { return pow(sin(a), 3) + pow(2 + sin(a), -1.5); },
    [](Q a, Q b, Q) { return atan2(a, 1 + b * b); },
    [](Q a, Q b, Q) { return hypot(a, 2 + cos(b)); },
    [](Q a, Q, Q) { return sqrt(1 + a * a); },
    [](Q a, Q b, Q) { return exp(-a * a / 9) + log(1 + b * b); },
    [](Q a, Q b, Q) { return log10(2 + sin(a)) + tan(sin(b)); },
    [](Q a, Q b, Q) { return asin(sin(a) / 2) + acos(cos(b) / 2); },
    [](Q a, Q b, Q) { return sinh(atan(a)) - cosh(sin(b)); },
    [](Q a, Q b, Q c) {
      return weighted_sum({{0.3, a}, {-0.2, b}, {0.1, c}, {2, 0.25}}, -1);
    }};

const std::vector<Formula> kRough = {
    [](Q a, Q b, Q c) { return if_else(a < b, b, c); },
    [](Q a, Q b, Q c) { return min(a, max(b, abs(c))); },
    [](Q a, Q b, Q c) { return ((a <= b) && c) + (!a || equal(b, c)); },
    [](Q a, Q b, Q c) {
      return median({a, b, c, 0.25}) + median({a, b, c});
    },
    [](Q a, Q b, Q) { return if_else(a > 0, sqrt(a), log(b)); },
    [](Q a, Q b, Q) { return pow(a, b) * 0 + asin(b); }};

struct RandomGraph {
  RandomGraph(unsigned seed, bool rough) {
    std::mt19937 random(seed);
    for (int i = 0; i < 4; ++i) {
      values.push_back(static_cast<double>(random() % 2000) / 1000 - 1);
      all.push_back(model.input(
          "x", i % 2 == 0 ? D::normal(values.back(), 0.5) : D::rectangular(values.back(), 0.5)));
    }
    const auto pick = [&] {
      return all[all.size() - 1 - random() % std::min<std::size_t>(all.size(), 7)];
    };
    for (int i = 0; i < 14; ++i) {
      const std::vector<Formula>& list = rough && random() % 3 == 0 ? kRough : kSmooth;
      const std::array arguments = {pick(), pick(), pick()};
      all.push_back(list[random() % list.size()](arguments[0], arguments[1], arguments[2]));
    }
  }
  [[nodiscard]] Graph& graph() const { return *Access::graph(model); }
  [[nodiscard]] NodeId node(std::size_t i) const { return Access::node(graph(), all[i]); }
  [[nodiscard]] NodeId last() const { return node(all.size() - 1); }
  [[nodiscard]] double shifted(std::size_t i, double di, std::size_t j = 0, double dj = 0) const {
    std::vector<double> at = values;
    at[i] += di;
    at[j] += dj;
    return evaluate_plainly(graph(), at)[last()];
  }

  Model model;
  std::vector<double> values;
  std::vector<Quantity> all;
};

TEST(Derivatives, MatchFiniteDifferencesOnRandomGraphs) {
  constexpr double kStep = 1e-5;  // the error of a central difference is then about 10⁻¹⁰
  for (unsigned seed = 0; seed < 200; ++seed) {
    const RandomGraph random(seed, false);
    for (const auto& [input, c] :
         Differentiator(random.graph()).gradient(random.last()).sensitivities) {
      const double expected =
          (random.shifted(input, kStep) - random.shifted(input, -kStep)) / (2 * kStep);
      EXPECT_NEAR(c, expected, 1e-7 * (1 + std::abs(expected))) << "seed " << seed;
    }
  }
}

TEST(Derivatives, GiveTheSecondOrderTermsOfFiniteDifferences) {
  constexpr double kStep = 1e-3;  // third differences are then good to about 10⁻⁴
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RandomGraph random(seed, false);
    double expected = 0;
    double gross = 1;
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < 4; ++j) {
        const auto slope = [&](double dj) {
          return (random.shifted(i, kStep, j, dj) - random.shifted(i, -kStep, j, dj)) / (2 * kStep);
        };
        const double second = (slope(kStep) - slope(-kStep)) / (2 * kStep);
        const double third = (slope(kStep) - 2 * slope(0) + slope(-kStep)) / (kStep * kStep);
        const double us = random.graph().inputs[i].stated.u() * random.graph().inputs[j].stated.u();
        // The fourth moment of a rectangular input, every second one here, is 1.8·u⁴.
        const double fourth = i == j && i % 2 == 1 ? 1.8 : 3;
        const double term =
            (second * second * (fourth - 1) / 4 + slope(0) * third * fourth / 3) * us * us;
        expected += term;
        gross += std::abs(term);
      }
    }
    const auto terms = Differentiator(random.graph()).second_order_variance(random.last());
    EXPECT_NEAR(static_cast<double>(terms.value()), expected, 1e-4 * gross) << "seed " << seed;
  }
}

TEST(Tape, MatchesPlainEvaluationAndItsBoundsOnRandomGraphs) {
  for (const Simd simd : supported_simds()) {
    const ScopedSimd scoped(simd);
    for (unsigned seed = 0; seed < 100; ++seed) {
      const RandomGraph random(seed, true);
      const auto trials = draw(random.model, random.all, 1);
      // With one tap, the tape reuses its buffers otherwise.
      const auto alone = draw(random.model, {random.all.back()}, 1);
      EXPECT_TRUE(std::ranges::equal(std::as_bytes(std::span(alone[0])),
                                     std::as_bytes(std::span(trials.back()))));
      const std::vector<Bounds> bounds = node_bounds(random.graph());
      for (std::size_t t = 0; t < kBlock; t += 13) {
        const auto plain = evaluate_plainly(
            random.graph(), std::array{trials[0][t], trials[1][t], trials[2][t], trials[3][t]});
        for (std::size_t i = 0; i < trials.size(); ++i) {
          const double expected = plain[random.node(i)];
          ASSERT_EQ(std::isnan(trials[i][t]), std::isnan(expected)) << "seed " << seed;
          if (!std::isfinite(expected)) continue;
          ASSERT_NEAR(trials[i][t], expected, 1e-11 * (1 + std::abs(expected))) << "seed " << seed;
          ASSERT_TRUE(bounds[random.node(i)].contains(expected)) << "seed " << seed;
        }
      }
    }
  }
}

TEST(Tape, GivesTheSameBitsOnAvx2AndAvx512) {
  if (!simd_supported(Simd::avx512)) GTEST_SKIP() << "this processor lacks AVX-512";
  for (unsigned seed = 0; seed < 100; ++seed) {
    const RandomGraph random(seed, true);
    const auto on = [&](Simd simd) {
      const ScopedSimd scoped(simd);
      auto trials = draw(random.model, random.all, 2);
      for (auto& list : trials)
        std::replace_if(
            list.begin(), list.end(), [](double x) { return std::isnan(x); }, 99);
      return trials;
    };
    EXPECT_TRUE(on(Simd::avx2) == on(Simd::avx512)) << "seed " << seed;
  }
}

TEST(Tape, DividesWithTheBitsOfPlainDivision) {
  Model model;
  const Quantity x = model.input("x", D::normal(0, 1));
  const Quantity y = model.input("y", D::normal(0, 1));
  const Quantity z = model.input("z", D::rectangular(0, 745));
  const Quantity almost_two = 2 - 0x1p-50 * abs(y);  // the hardest reciprocals to round
  const std::vector<std::pair<Quantity, Quantity>> pairs = {{x, y},
                                                            {x < 99, almost_two},
                                                            {x * y, y},
                                                            {x * exp(z), y},
                                                            {x, y * exp(z)},
                                                            {x * 1e-300, y * 1e-305},
                                                            {x * 1e-80, y * 1e80},
                                                            {x > 0, y > 0},
                                                            {sqrt(x), sqrt(y)}};
  for (const Simd simd : supported_simds()) {
    const ScopedSimd scoped(simd);
    for (const auto& [top, bottom] : pairs) {
      const auto trials = draw(model, {top, bottom, top / bottom}, 64);
      for (std::size_t t = 0; t < trials[0].size(); ++t) {
        const double expected = trials[0][t] / trials[1][t];
        ASSERT_TRUE(trials[2][t] == expected || (std::isnan(trials[2][t]) && std::isnan(expected)))
            << trials[0][t] << " / " << trials[1][t] << " on " << simd_name(simd);
      }
    }
  }
}

TEST(Tape, KeepsTheExponentialWithinItsStatedError) {
  for (const Simd simd : supported_simds()) {
    const ScopedSimd scoped(simd);
    for (const double reach : {1e-10, 1.0, 30.0, 708.0}) {
      Model model;
      const Quantity x = model.input("x", D::rectangular(0, reach));
      const auto trials = draw(model, {x, exp(x)}, 64);
      for (std::size_t t = 0; t < trials[0].size(); ++t) {
        const long double exact = std::exp(static_cast<long double>(trials[0][t]));
        const long double last_place = std::ldexp(1.0L, std::ilogb(exact) - 52);
        ASSERT_LE(std::abs(trials[1][t] - exact), 3.5L * last_place) << trials[0][t];
      }
    }
  }
}

TEST(Tape, FindsTheMedianOfAnyNumberOfTerms) {
  for (int count = 3; count < 40; ++count) {
    Model model;
    std::vector<Quantity> taps;
    taps.reserve(count + 1);
    for (int i = 0; i < count; ++i) taps.push_back(model.input("x", D::normal(0, 1)));
    taps.push_back(median(taps));
    const auto trials = draw(model, taps, 1);
    for (std::size_t t = 0; t < kBlock; t += 5) {
      std::vector<double> sorted(count);
      for (int i = 0; i < count; ++i) sorted[i] = trials[i][t];
      std::sort(sorted.begin(), sorted.end());
      ASSERT_EQ(trials.back()[t], (sorted[(count - 1) / 2] + sorted[count / 2]) / 2) << count;
    }
  }
}

TEST(Tape, FoldsSharesAndReusesBuffers) {
  Model model;
  const Quantity exact = model.input("exact", D::normal(2, 0));
  Quantity sum = 0;
  for (int i = 0; i < 1000; ++i) {
    const Quantity x = model.input("x", D::normal(0, 1));
    cos(x);  // dead
    sum = sum + sin(x) * sin(x) * exp(exact);
  }
  Graph& graph = *Access::graph(model);
  const Tape tape(lower(graph, {}, std::array{Access::node(graph, sum)}, 1));
  EXPECT_EQ(tape.instruction_count(), 1000 * 5 + 1);  // draw, sin, two products, sum; one tap
  EXPECT_LE(tape.buffer_count(), 3);
}

TEST(Tape, RunsAStep) {
  struct SumAndProduct : Step {
    [[nodiscard]] std::size_t result_count() const override { return 2; }
    void evaluate(std::span<const double* const> in, std::span<double* const> out,
                  std::size_t trials) const override {
      for (std::size_t t = 0; t < trials; ++t) {
        out[0][t] = in[0][t] + in[1][t];
        out[1][t] = in[0][t] * in[1][t];
      }
    }
  };
  Model model;
  const auto results =
      model.apply(std::make_shared<SumAndProduct>(), {model.input("x", D::normal(1, 1)), 3});
  const QuantityResult y = run(model, results[1] - results[0]).outputs[0];  // 2x − 3
  EXPECT_EQ(y.gum.value, -1);
  EXPECT_FALSE(y.gum.u);
  EXPECT_ESTIMATES(y.mc.u, 2);
}

TEST(Graph, RefusesBadInput) {
  Model model;
  Model other;
  const Quantity a = model.input("a", D::normal(0, 1));
  const Quantity b = model.input("b", D::normal(0, 1));
  const Quantity c = model.input("c", D::normal(0, 1));
  EXPECT_REFUSED(evaluate(model), "no output");
  EXPECT_REFUSED(D::normal(0, -1), "u is -1");
  EXPECT_REFUSED(D::rectangular(NAN, 1), "value is nan");
  EXPECT_REFUSED(a + other.input("z", D::normal(0, 1)), "two different models");
  EXPECT_REFUSED(model.correlate(a, b, 10), "'a' and 'b' is r = 10");
  model.correlate(a, b, 0.9);
  model.correlate(a, c, 0.9);
  model.correlate(b, c, -0.9);
  model.output("y", a);
  EXPECT_REFUSED(evaluate(model), "'a', 'b', 'c' are impossible");
  EXPECT_REFUSED(evaluate(model, {.coverage = 95}), "coverage is 95");
}

}  // namespace
}  // namespace gumshoe::engine
