#include <hwy/contrib/sort/vqsort.h>
#include <rapidcheck.h>

#include <cfloat>
#include <map>
#include <numeric>

#include "engine/run/simulation.hpp"
#include "engine/summary/moments.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;

template <class Property>
void expect_property(Property property) {
  const auto outcome = rc::detail::checkTestable(property, rc::detail::TestMetadata(),
                                                 rc::detail::TestParams{.seed = 1});
  EXPECT_TRUE(outcome.template is<rc::detail::SuccessResult>()) << outcome;
}

TEST(ExactSum, CancelsAnyTermsWithoutATrace) {
  expect_property([](const std::vector<std::uint64_t>& patterns, double kept) {
    std::array<std::uint64_t, kExactSumWords> sum{};
    for (const double sign : {1, -1}) {
      for (const std::uint64_t pattern : patterns) {
        const auto term = std::bit_cast<double>(scramble(pattern));
        if (std::isfinite(term)) add_exactly(sum.data(), sign * term);
      }
      if (sign > 0) add_exactly(sum.data(), kept);
    }
    RC_ASSERT(static_cast<double>(exact_total(sum.data())) == kept);
  });
}

TEST(ExactSum, HoldsTheWholeRangeOfDoubles) {
  std::array<std::uint64_t, kExactSumWords> sum{};
  for (const double term : {DBL_MAX, DBL_MAX, -DBL_TRUE_MIN, -DBL_MAX, -DBL_MAX})
    add_exactly(sum.data(), term);
  EXPECT_EQ(exact_total(sum.data()), -DBL_TRUE_MIN);
  add_exactly(sum.data(), HUGE_VAL);
  EXPECT_TRUE(std::isnan(exact_total(sum.data())));
}

TEST(Ranges, ShareOutEveryMissingBatchOnce) {
  expect_property([](const std::set<std::uint8_t>& present, std::uint8_t ranks) {
    Ranges done;
    for (const std::uint64_t batch : present) done.add({batch, batch + 1});
    const Ranges missing = done.missing_from({0, 256});
    for (std::uint64_t rank = 0; rank <= ranks; ++rank) done.add(missing.share(rank, ranks + 1U));
    RC_ASSERT(done.list().size() == 1U && done.size() == 256U);
  });
  EXPECT_REFUSED(Ranges({0, 5}).add(Range{4, 6}), "twice");
}

// Shapes that upset histograms: heavy tails, poles of the density, point masses and lattices.
std::vector<Quantity> hard_shapes(Model& model) {
  const Quantity x = model.input("x", D::normal(0, 1));
  const Quantity t = model.input("t", D::student(0, 1, 1));
  const Quantity r = model.input("r", D::rectangular(0, 1));
  return {x,
          r,
          t,
          x * x,
          pow(x, 6),
          exp(5 * x),
          pow(t, 3),
          sin(3.14159 * r),
          max(x, 0),
          1e-200 * x + 1e-195,
          (x > 0) + (x > 1) + (r > 0.3),
          if_else(r > 0.94, 1e9 + x, x),
          1e15 + x,
          if_else(abs(r) < 0.8, 0.25, x)};
}

TEST(Quantiles, LieWithinATenthOfTheMonteCarloErrorOfTheSortedTrials) {
  constexpr std::uint64_t kBatches = 64;
  Model model;
  const std::vector<Quantity> shapes = hard_shapes(model);
  for (std::size_t i = 0; i < shapes.size(); ++i) model.output(std::to_string(i), shapes[i]);
  Simulation simulation(*Access::graph(model), {}, {});
  simulation.sample({0, kBatches}, Clock::time_point::max());
  const Tally tally = simulation.take();
  auto trials = draw(model, shapes, kBatches * kBatch / kBlock, Hash().word(1).text("").value());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    std::vector<double>& sorted = trials[i];
    hwy::Sorter()(sorted.data(), sorted.size(), hwy::SortAscending());
    const EmpiricalDistribution counted(simulation.layout(), tally, i);
    const auto n = static_cast<double>(sorted.size());
    EXPECT_EQ(counted.at_rank(0), sorted.front());
    EXPECT_EQ(counted.at_rank(n), sorted.back());
    // The error in ranks, over the rank's own standard deviation, in the mean over probabilities.
    double squares = 0;
    const std::vector<double> probabilities = {0.005, 0.01, 0.025, 0.05,  0.16, 0.3,  0.5,
                                               0.7,   0.84, 0.95,  0.975, 0.99, 0.995};
    for (const double p : probabilities) {
      const auto [from, to] =
          std::equal_range(sorted.begin(), sorted.end(), counted.at_rank(p * n));
      const double miss = std::max({0.0, static_cast<double>(from - sorted.begin()) - p * n,
                                    p * n - static_cast<double>(to - sorted.begin())});
      squares += miss * miss / (n * p * (1 - p));
    }
    EXPECT_LT(std::sqrt(squares / static_cast<double>(probabilities.size())), 0.1) << "shape " << i;
  }
}

TEST(Tally, CountsPastTwoToTheThirtyTwo) {
  Model model;
  const Quantity x = model.input("x", D::normal(0, 1));
  model.output("y", x);
  Simulation simulation(*Access::graph(model), {}, {});
  simulation.sample({0, 1}, Clock::time_point::max());
  const Tally once = simulation.take();
  Tally many = once;
  for (int doubling = 0; doubling < 36; ++doubling) many.merge(Tally(many));
  const EmpiricalDistribution counted(simulation.layout(), many, 0);
  EXPECT_EQ(counted.count(), 0x1p49);
  EXPECT_EQ(counted.quantile(0.3).value,
            EmpiricalDistribution(simulation.layout(), once, 0).quantile(0.3).value);
  EXPECT_EQ(sample_moments(simulation.layout(), many, 0, 0x1p49).mean.value,
            sample_moments(simulation.layout(), once, 0, kBatch).mean.value);
}

TEST(StandardErrors, MatchTheScatterOverSeeds) {
  constexpr int kSeeds = 200;
  Model model;
  const Quantity x = model.input("x", D::normal(0, 1));
  const Quantity g = model.input("g", D::gamma(4, 2));
  model.output("y", g + x / 2);
  model.output("z", x * g);
  model.event("high", g > 7);
  std::map<std::string, std::vector<Estimate>> figures;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const ModelResult result = evaluate(model, {.trials = 50'000, .seed = seed, .threads = 1});
    const MonteCarloResult& y = result.outputs[0].mc;
    for (const auto& [name, figure] :
         std::map<std::string, Estimate>{{"mean", y.mean},
                                         {"u", y.u},
                                         {"median", y.median},
                                         {"low", y.interval.low},
                                         {"high", y.interval.high},
                                         {"shortest low", y.shortest.low},
                                         {"shortest high", y.shortest.high},
                                         {"r", result.correlations[0].mc},
                                         {"event", result.events[0].probability},
                                         {"ellipsoid", result.ellipsoid->mc_k},
                                         {"rectangle", result.rectangle->mc_k}}) {
      figures[name].push_back(figure);
    }
  }
  for (const auto& [name, list] : figures) {
    std::vector<double> values;
    double stated = 0;
    for (const Estimate& figure : list) {
      values.push_back(*figure.value);
      stated += *figure.se * *figure.se / kSeeds;
    }
    const double scatter = D::type_a(values).u() * std::sqrt(kSeeds);
    // A standard deviation from n values is itself uncertain by 1/√(2n).
    EXPECT_NEAR(std::log(std::sqrt(stated) / scatter), 0, kSigmas / std::sqrt(2.0 * kSeeds))
        << name;
  }
}

std::vector<std::optional<double>> every_figure(const ModelResult& result) {
  std::vector<std::optional<double>> figures = {static_cast<double>(result.simulation.trials)};
  const auto add = [&](const Estimate& figure) {
    figures.insert(figures.end(), {figure.value, figure.se});
  };
  for (const QuantityResult& output : result.outputs) {
    const MonteCarloResult& mc = output.mc;
    for (const Estimate& figure : {mc.mean, mc.u, mc.median, mc.interval.low, mc.interval.high,
                                   mc.shortest.low, mc.shortest.high})
      add(figure);
  }
  for (const OutputCorrelation& pair : result.correlations) add(pair.mc);
  for (const EventResult& event : result.events) add(event.probability);
  return figures;
}

TEST(Results, HaveTheSameBitsOnAnyThreadsAndOnAvx2AndAvx512) {
  Model model;
  const std::vector<Quantity> shapes = hard_shapes(model);
  for (std::size_t i = 0; i < shapes.size(); ++i) model.output(std::to_string(i), shapes[i]);
  model.output("undefined at times", sqrt(shapes[0] + 2));
  model.event("high", shapes[0] > 1);
  for (RunOptions options : {RunOptions{.trials = 123'457}, RunOptions{.max_trials = 400'000}}) {
    options.threads = 1;
    const auto expected = every_figure(evaluate(model, options));
    for (const int threads : {2, 7}) {
      options.threads = threads;
      EXPECT_TRUE(every_figure(evaluate(model, options)) == expected) << threads;
    }
    if (active_simd() != Simd::avx512) continue;
    const ScopedSimd scoped(Simd::avx2);
    EXPECT_TRUE(every_figure(evaluate(model, options)) == expected);
  }
}

TEST(Moments, AreThoseOfTheTrialsForAnyCount) {
  for (const std::uint64_t count : {100, 511, 513, 8192, 8193, 20'001}) {
    Model model;
    const Quantity y = sqrt(model.input("x", D::normal(1, 1))) + 1e6;
    std::vector<double> trials = draw(model, {y}, 40, Hash().word(1).text("").value())[0];
    trials.resize(count);
    const std::size_t undefined = std::erase_if(trials, [](double x) { return std::isnan(x); });
    const MonteCarloResult mc = run(model, y, count).outputs[0].mc;
    EXPECT_EQ(mc.non_finite, undefined);
    EXPECT_NEAR(*mc.mean.value, D::type_a(trials).value(), 1e-9);
    EXPECT_NEAR(*mc.mean.se, D::type_a(trials).u(), 1e-9);
  }
}

}  // namespace
}  // namespace gumshoe::engine
