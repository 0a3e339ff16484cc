#include <numbers>

#include "engine/evaluation/validation.hpp"
#include "engine/run/simulator.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;
using Q = const Quantity&;
constexpr double kNormal95 = 1.959963984540054;

ModelResult of_one(const Distribution& x, Quantity (*formula)(Q)) {
  Model model;
  return run(model, formula(model.input("x", x)));
}

TEST(Gum, FollowsWelchSatterthwaite) {
  // JCGM 100, G.4.1: relative u of 0.25, 0.57 and 0.82 % with ν = 9, 4 and 14.
  Model model;
  const Quantity y = model.input("a", D::student(1, 0.0025, 9)) *
                     model.input("b", D::student(1, 0.0057, 4)) *
                     model.input("c", D::student(1, 0.0082, 14));
  const GumResult gum = run(model, y, 1000).outputs[0].gum;
  EXPECT_NEAR(*gum.u, 0.0103, 0.00005);
  EXPECT_NEAR(gum.dof, 19.0, 0.05);
  EXPECT_NEAR(*gum.k, 2.09, 0.005);
}

TEST(Gum, HandlesSingularCorrelationsAndMixedMagnitudes) {
  Model model;
  const Quantity a = model.input("a", D::normal(5.1, 1));
  const Quantity b = model.input("b", D::normal(3, 1));
  const Quantity c = model.input("c", D::normal(0, 2.1e-35));
  const Quantity d = model.input("d", D::normal(0, 2.1e-35));
  model.correlate(a, b, 1);
  model.correlate(c, d, 0.9992);
  model.output("sum", a + b);
  model.output("difference", a - b);
  model.output("tiny", c - d);
  const ModelResult result = evaluate(model);
  EXPECT_EQ(result.warnings, std::vector<std::string>());
  EXPECT_EQ(result.output("sum").gum.u, 2);
  EXPECT_ESTIMATES(result.output("sum").mc.u, 2);
  EXPECT_EQ(result.output("difference").gum.u, 0);
  EXPECT_EQ(result.output("difference").mc.u.value, 0);
  EXPECT_NEAR(*result.output("tiny").gum.u, 8.4e-37, 1e-48);
  EXPECT_ESTIMATES(result.output("tiny").mc.u, 8.4e-37);
  for (const QuantityResult& output : result.outputs)
    EXPECT_EQ(output.validation.verdict, Verdict::validated) << output.name;
}

TEST(Gum, SamplesALargeCorrelatedGroup) {
  constexpr int kCount = 37;
  Model model;
  std::vector<Quantity> inputs;
  for (int i = 0; i < kCount; ++i) {
    inputs.push_back(model.input("x", D::normal(i, 2)));
    for (int j = 0; j < i; ++j) model.correlate(inputs[i], inputs[j], 0.3);
  }
  const QuantityResult y = run(model, mean(inputs)).outputs[0];
  const double u = 2 * std::sqrt((1 + (kCount - 1) * 0.3) / kCount);
  EXPECT_NEAR(*y.gum.u, u, 1e-14);
  EXPECT_ESTIMATES(y.mc.u, u);
  EXPECT_ESTIMATES(y.mc.mean, 18);
}

TEST(Gum, WarnsOfCorrelatedInputsWithFiniteDof) {
  Model model;
  const Quantity a = model.input("a", D::student(0, 1, 9));
  const Quantity b = model.input("b", D::normal(0, 1));
  model.correlate(a, b, 0.5);
  EXPECT_TRUE(warns(run(model, a + b, 1000), "Welch–Satterthwaite"));
}

TEST(Gum, HasNoUncertaintyWithoutADerivative) {
  for (const auto formula :
       std::vector<Quantity (*)(Q)>{[](Q x) { return abs(x); }, [](Q x) { return sqrt(x * x); },
                                    [](Q x) { return max(x, 0); }, [](Q x) { return hypot(x, 0); },
                                    [](Q x) { return if_else(x > 0, 1, x); },
                                    [](Q x) {
                                      return median({x, 2 * x + 1, 5});
                                    }}) {
    const ModelResult result = of_one(D::normal(0, 1), formula);
    EXPECT_FALSE(result.outputs[0].gum.u);
    EXPECT_EQ(result.outputs[0].validation.verdict, Verdict::not_applicable);
    EXPECT_GT(result.outputs[0].validation.tolerance, 0);
    EXPECT_TRUE(warns(result, "in formula 'y' has no derivative"));
  }
}

TEST(Gum, IgnoresKinksThatDoNotMatter) {
  EXPECT_EQ(of_one(D::normal(0, 1), [](Q x) { return abs(x) * abs(x) + x; }).outputs[0].gum.u, 1);
  EXPECT_EQ(
      of_one(D::normal(-1, 1), [](Q x) { return if_else(x > 0, sqrt(x), 2 * x); }).outputs[0].gum.u,
      2);
  Model model;
  const Quantity y =
      sqrt(model.input("exact", D::normal(0, 0))) + model.input("x", D::normal(0, 3));
  EXPECT_EQ(run(model, y, 1000).outputs[0].gum.u, 3);
}

TEST(Validation, TakesHalfAUnitOfTheLastDigit) {
  // The examples of JCGM 101, 7.9.2, and a u that rounds up to a power of ten.
  EXPECT_EQ(numerical_tolerance(0.00035, 2), 0.000005);
  EXPECT_EQ(numerical_tolerance(0.00035, 1), 0.00005);
  EXPECT_EQ(numerical_tolerance(2, 1), 0.5);
  EXPECT_EQ(numerical_tolerance(0.0996, 2), 0.005);
}

TEST(Validation, FailsAVanishingDerivative) {
  const QuantityResult y = of_one(D::normal(0, 1), [](Q x) { return pow(x, 2); }).outputs[0];
  EXPECT_EQ(y.gum.u, 0);
  EXPECT_NEAR(*y.gum.u_second_order, std::numbers::sqrt2, 1e-15);
  EXPECT_EQ(y.validation.verdict, Verdict::not_validated);
  EXPECT_ESTIMATES(y.mc.u, std::numbers::sqrt2);
  EXPECT_ESTIMATES(y.mc.interval.low, 0.000982069);  // quantiles of χ² with ν = 1
  EXPECT_ESTIMATES(y.mc.interval.high, 5.023886);
  EXPECT_ESTIMATES(y.mc.shortest.high, 3.841459);
  EXPECT_NEAR(*y.mc.shortest.low.value, 0, 1e-6);
}

TEST(Validation, IsUndecidedUntilClearOfTheMonteCarloError) {
  Model model;
  // No trial reaches the kink, but it leaves the output without an exact distribution.
  model.output("y", max(model.input("x", D::normal(0, 9)), -1000));
  EXPECT_EQ(evaluate(model, {.trials = 2000}).outputs[0].validation.verdict, Verdict::undecided);
  EXPECT_TRUE(warns(evaluate(model, {.trials = 100}), "too few trials"));
  const ModelResult adaptive = evaluate(model);
  EXPECT_EQ(adaptive.outputs[0].validation.verdict, Verdict::validated);
  EXPECT_EQ(adaptive.simulation.stopped, Stopped::converged);
  EXPECT_LE(2 * *adaptive.outputs[0].mc.interval.high.se, 0.05);
  const ModelResult capped = evaluate(model, {.max_trials = 200'000, .digits = 4});
  EXPECT_EQ(capped.simulation.stopped, Stopped::cap);
  EXPECT_EQ(capped.simulation.trials, 200'000);
  EXPECT_TRUE(warns(capped, "limit of 200000 trials"));
}

TEST(Validation, IsWithheldWhereDoublesCannotResolveU) {
  const ModelResult result = of_one(D::normal(4.29e14, 0.01), [](Q x) { return abs(x); });
  EXPECT_EQ(result.outputs[0].validation.verdict, Verdict::undecided);
  EXPECT_TRUE(warns(result, "16-digit arithmetic"));
  // The exact distribution is worked out in deviations, so it loses nothing.
  const ModelResult linear = of_one(D::normal(4.29e14, 0.01), [](Q x) { return x; });
  EXPECT_EQ(linear.outputs[0].validation.verdict, Verdict::validated);
  EXPECT_TRUE(warns(linear, "16-digit arithmetic"));
  EXPECT_TRUE(linear.outputs[0].exact.value().agrees_with_trials);
}

struct MomentCase {
  Distribution x;
  Quantity (*formula)(Q);
  int moments;  ///< 0: none; 1: the mean; 2: u too; 3: also the standard error of u
  const char* cause;
};

TEST(MissingMoments, AreNullWithTheirCause) {
  const std::vector<MomentCase> cases = {
      {D::student(0, 1, 1), [](Q x) { return x; }, 0, "input 'x' is a Student variable with ν = 1"},
      {D::student(0, 1, 2), [](Q x) { return 3 * x + 1; }, 1, "ν = 2"},
      {D::student(0, 1, 3), [](Q x) { return x; }, 2, "ν = 3"},
      {D::student(0, 1, 4), [](Q x) { return x * x; }, 1, "to the power 2"},
      {D::student(0, 1, 4), [](Q x) { return pow(x, 2); }, 1, "to the power 2"},
      {D::student(0, 1, 2), [](Q x) { return max(x, 0.5); }, 1, "ν = 2"},
      {D::student(0, 1, 5), [](Q x) { return exp(x); }, 0, "exp of a heavy-tailed"},
      {D::normal(1, 1), [](Q x) { return 1 / x; }, 0, "denominator reaches zero"},
      {D::normal(1, 0.25), [](Q x) { return pow(x, -1); }, 0, "pole"},
      {D::normal(1, 1), [](Q x) { return 1 / (x * x); }, 0, "pole"},
      {D::rectangular(1, 1), [](Q x) { return 1 / x; }, 0, "pole"},
      {D::normal(1.4, 0.2), [](Q x) { return tan(x); }, 0, "pole of tan"},
      {D::normal(0, 1), [](Q x) { return exp(x * x); }, 0, "sampled tails"},
      {D::normal(10, 0.1), [](Q x) { return 1 / x; }, 3, ""},
      {D::normal(0.1, 1), [](Q x) { return sin(x) / x; }, 3, ""},
      {D::normal(1, 1), [](Q x) { return atan(1 / x); }, 3, ""},
      {D::normal(1, 1), [](Q x) { return if_else(x > 0.5, 1 / x, 0); }, 3, ""},
      {D::normal(0, 1), [](Q x) { return if_else(x > 3.5, 1000, x); }, 3, ""},
      {D::rectangular(1, 0.99), [](Q x) { return 1 / x; }, 3, ""},
      {D::lognormal(1, 1), [](Q x) { return x; }, 3, ""},
      {D::student(0, 1, 1), [](Q x) { return sin(x); }, 3, ""},
      {D::student(0, 1, 1), [](Q x) { return x / (1 + abs(x)); }, 3, ""},
      {D::student(1, 1, 3), [](Q x) { return sqrt(abs(x)); }, 3, ""},
      {D::student(0, 0.01, 10), [](Q x) { return exp(x); }, 3, ""}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    SCOPED_TRACE(i);
    const ModelResult result = of_one(cases[i].x, cases[i].formula);
    const MonteCarloResult& mc = result.outputs[0].mc;
    if (std::string(cases[i].cause) != "sampled tails") {  // there the order is 1 within its error
      EXPECT_EQ(mc.mean.value.has_value(), cases[i].moments >= 1);
    }
    EXPECT_EQ(mc.mean.se.has_value(), cases[i].moments >= 2);
    EXPECT_EQ(mc.u.value.has_value(), cases[i].moments >= 2);
    EXPECT_EQ(mc.u.se.has_value(), cases[i].moments >= 3);
    EXPECT_TRUE(mc.interval.high.se);
    EXPECT_EQ(warns(result, cases[i].cause), cases[i].moments < 3);
  }
}

TEST(MissingMoments, ReturnWhereTheHeavyInputCancels) {
  Model model;
  const Quantity t = model.input("t", D::student(0, 1, 2));
  const Quantity x = model.input("x", D::normal(0, 1));
  EXPECT_ESTIMATES(run(model, (x + t / 3) - weighted_sum({{1.0 / 3, t}})).outputs[0].mc.u, 1);
}

TEST(MissingMoments, LeaveStoppingAndValidationToTheInterval) {
  Model model;
  model.output("y", model.input("t", D::student(0, 1, 2)));
  const ModelResult result = evaluate(model);
  EXPECT_EQ(result.simulation.stopped, Stopped::converged);
  EXPECT_EQ(result.outputs[0].validation.verdict, Verdict::validated);
  EXPECT_ESTIMATES(result.outputs[0].mc.interval.high, 4.302653);
}

TEST(Events, AgainstANumberCountAsAnyOtherComparison) {
  Model model;
  const Quantity x = model.input("x", D::normal(0, 1));
  const Quantity limit = model.input("limit", D::normal(1, 0));
  // Values on the limit, infinite ones of both signs, and undefined ones.
  for (const Quantity& y : {x, min(x, 1), x * 1e308, sqrt(x)}) {
    const std::string name = std::to_string(Access::graph(model)->events.size());
    model.event(name + " below", y < 1);
    model.event(name + " below the limit", y < limit);
    model.event(name + " above", y > 1);
    model.event(name + " above the limit", y > limit);
  }
  const ModelResult result = evaluate(model, {.trials = 20'001});
  EXPECT_ESTIMATES(result.events[0].probability, 0.841345);  // Φ(1)
  EXPECT_GT(result.events.back().non_finite, 0U);
  for (std::size_t k = 0; k < result.events.size(); k += 2) {
    EXPECT_EQ(result.events[k].probability.value, result.events[k + 1].probability.value) << k;
    EXPECT_EQ(result.events[k].non_finite, result.events[k + 1].non_finite) << k;
  }
}

TEST(FewSlowTrials, AreTheSameTrialsOnAnyThreads) {
  Model model;
  const Quantity x = model.input("x", D::normal(0, 1));
  model.output("y", x * x);
  model.event("large", x > 1);
  const auto run_with = [&](int threads, bool slow) {
    return LocalSimulator({.trials = 17'000, .threads = threads})
        .run(model, {.few_slow_trials = slow});
  };
  const ModelResult shared = run_with(3, true);
  EXPECT_ESTIMATES(shared.outputs[0].mc.median, 0.454936);  // of χ²(1)
  EXPECT_EQ(shared.outputs[0].mc.u.value, run_with(1, true).outputs[0].mc.u.value);
  EXPECT_EQ(shared.events[0].probability.value, run_with(1, false).events[0].probability.value);
}

TEST(NonFiniteTrials, AreCountedWithTheirFormula) {
  Model model;
  const Quantity root = model.define("root", sqrt(model.input("x", D::normal(1, 1))));
  model.event("large", root > 1);
  const ModelResult result = run(model, 2 * root);
  const double p = 0.158655;  // Φ(−1)
  EXPECT_NEAR(static_cast<double>(result.outputs[0].mc.non_finite), 1e6 * p,
              kSigmas * std::sqrt(1e6 * p * (1 - p)));
  EXPECT_EQ(result.events[0].non_finite, result.outputs[0].mc.non_finite);
  EXPECT_ESTIMATES(result.events[0].probability, 0.5 / (1 - p));
  EXPECT_TRUE(warns(result, "sqrt in formula 'root'"));

  const ModelResult never = of_one(D::normal(-9, 0.1), [](Q x) { return log(x); });
  EXPECT_FALSE(never.outputs[0].gum.value || never.outputs[0].mc.median.value);
  EXPECT_TRUE(warns(never, "there is no Monte Carlo result"));
}

TEST(Regions, MatchTheClosedFormsForGaussianOutputs) {
  Model model;
  const Quantity a = model.input("a", D::normal(1, 2));
  const Quantity b = model.input("b", D::normal(0, 2));
  model.output("sum", a + b);
  model.output("difference", a - b);
  const ModelResult result = evaluate(model, {.trials = 1'000'000});
  const double ellipse = std::sqrt(-2 * std::log(0.05));
  EXPECT_NEAR(*result.ellipsoid->gum_k, ellipse, 1e-12);
  EXPECT_ESTIMATES(result.ellipsoid->mc_k, ellipse);
  EXPECT_NEAR(*result.rectangle->gum_k, 2.241403, 1e-6);  // Φ⁻¹(1 − 0.05/4)
  EXPECT_ESTIMATES(result.rectangle->mc_k, 2.236477);     // 2Φ(k) − 1 = √0.95
  EXPECT_ESTIMATES(result.correlations[0].mc, 0);
  EXPECT_ESTIMATES(result.outputs[0].mc.shortest.high, 1 + kNormal95 * std::sqrt(8));
}

}  // namespace
}  // namespace gumshoe::engine
