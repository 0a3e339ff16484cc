#include <bit>
#include <functional>
#include <numbers>
#include <random>

#include "engine/distributions/characteristic.hpp"
#include "engine/distributions/shape.hpp"
#include "engine/exact/cross_check.hpp"
#include "engine/exact/student_table.hpp"
#include "engine/run/simulation.hpp"
#include "tests/engine/support.hpp"

namespace gumshoe::engine {
namespace {

using D = Distribution;
using Below = std::function<long double(long double)>;
constexpr long double kHalfTurn = std::numbers::pi_v<long double>;

Model weighted_inputs(const std::vector<std::pair<double, Distribution>>& terms) {
  Model model;
  Quantity y = 0;
  for (const auto& [weight, distribution] : terms) y = y + weight * model.input("x", distribution);
  model.output("y", y);
  return model;
}

// The true quantiles lie within the stated error, which is below `allowed` half-widths.
void expect_distribution(const Model& model, const Below& below, double allowed = 1e-7) {
  for (const double coverage : {0.5, 0.95, 0.9973}) {
    SCOPED_TRACE(coverage);
    const QuantityResult y = evaluate(model, {.trials = 20'000, .coverage = coverage}).outputs[0];
    ASSERT_TRUE(y.exact);
    const auto [low, high] = y.exact->interval;
    EXPECT_LT(y.exact->error, allowed * (high - low) / 2);
    const double tail = (1 - coverage) / 2;
    for (const auto& [p, x] : {std::pair(tail, low), {0.5, y.exact->median}, {1 - tail, high}}) {
      EXPECT_LE(below(x - y.exact->error), p) << x;
      EXPECT_GE(below(x + y.exact->error), p) << x;
    }
    EXPECT_TRUE(y.exact->agrees_with_trials);
    EXPECT_EQ(y.validation.basis, Validation::Basis::exact);
    EXPECT_NE(y.validation.verdict, Verdict::undecided);
  }
}

long double gaussian_below(long double z) {
  return std::erfc(-z / std::numbers::sqrt2_v<long double>) / 2;
}

TEST(Exact, SumsOfRectanglesArePiecewisePolynomials) {
  using Widths = std::vector<double>;
  for (const Widths& widths : {Widths{1, 1}, {1, 0.3}, {1, 1e-4}, {1, 2, 3}, {1, 1, 1, 10}}) {
    SCOPED_TRACE(widths.back());
    std::vector<std::pair<double, Distribution>> terms;
    for (const double width : widths) terms.emplace_back(-width, D::rectangular(0, 1));
    const Below below = [&](long double x) {
      long double sum = 0;
      for (unsigned corner = 0; corner < 1U << widths.size(); ++corner) {
        long double from_corner = x;
        long double weight = std::popcount(corner) % 2 == 0 ? 1 : -1;
        for (std::size_t i = 0; i < widths.size(); ++i) {
          from_corner += (corner >> i) % 2 == 0 ? widths[i] : -widths[i];
          weight /= 2 * widths[i] * static_cast<long double>(i + 1);
        }
        sum += weight * std::pow(std::max(from_corner, 0.0L), widths.size());
      }
      return sum;
    };
    expect_distribution(weighted_inputs(terms), below, 1e-4);
  }
}

TEST(Exact, AGaussianAndARectangle) {
  const auto integral = [](long double z) {
    return z * gaussian_below(z) + std::exp(-z * z / 2) / std::sqrt(2 * kHalfTurn);
  };
  expect_distribution(weighted_inputs({{1, D::normal(7, 1)}, {2, D::rectangular(1, 2)}}),
                      [&](long double x) { return (integral(x - 5) - integral(x - 13)) / 8; });
}

TEST(Exact, SumsOfStudentInputsOfOddDegrees) {
  const Model cauchy = weighted_inputs({{2, D::student(0, 1, 1)}, {-1, D::student(0, 3, 1)}});
  expect_distribution(cauchy, [](long double x) { return 0.5 + std::atan(x / 5) / kHalfTurn; });
  const ExactResult without_moments = evaluate(cauchy, {.trials = 100}).outputs[0].exact.value();
  EXPECT_FALSE(without_moments.mean || without_moments.u);

  // φ = (1 + t)²·e⁻²ᵗ, which can be inverted by hand.
  const D t3 = D::student(0, 1 / std::numbers::sqrt3, 3);
  const Model two = weighted_inputs({{1, t3}, {1, t3}});
  expect_distribution(two, [](long double x) {
    const long double s = 4 + x * x;
    return 0.5 + (std::atan(x / 2) + 2 * x / s + 4 * x / (s * s)) / kHalfTurn;
  });
  EXPECT_NEAR(evaluate(two, {.trials = 100}).outputs[0].exact.value().u.value(),
              std::numbers::sqrt2, 1e-15);
}

TEST(Exact, SkewedInputsWithWeightsOfEitherSign) {
  expect_distribution(
      weighted_inputs({{1, D::exponential(3)}, {-1, D::exponential(1)}}),
      [](long double x) { return x < 0 ? std::exp(x) / 4 : 1 - 3 * std::exp(-x / 3) / 4; }, 1e-4);
  // Gamma distributions of shapes 4 and 1, and one scale, add to one of shape 5.
  const Below erlang = [](long double x) {
    return 1 - std::exp(-x) * (1 + x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4))));
  };
  expect_distribution(weighted_inputs({{1, D::gamma(4, 2)}, {0.5, D::exponential(2)}}), erlang);
  expect_distribution(weighted_inputs({{-1, D::gamma(5, std::sqrt(5.0))}}),
                      [&](long double x) { return 1 - erlang(-x); });
}

TEST(Exact, CorrelatedGaussiansAndAMultivariateT) {
  for (const double dof : {kInfiniteDof, 2.0}) {
    Model model;
    const Quantity a = model.input("a", D::student(1, 3, dof));
    const Quantity b = model.input("b", D::student(2, 4, dof));
    model.correlate(a, b, 0.375);
    if (dof == 2) model.share_dof({a, b}, dof);
    model.output("y", a - b);  // of scale √(9 + 16 − 9)
    expect_distribution(model, [&](long double x) {
      const long double t = (x + 1) / 4;
      return dof == 2 ? 0.5 + t / (2 * std::sqrt(2 + t * t)) : gaussian_below(t);
    });
  }
}

TEST(Exact, IsAbsentForCurvesAndCopulas) {
  Model model;
  const Quantity a = model.input("a", D::rectangular(1, 1));
  const Quantity b = model.input("b", D::normal(1, 1));
  const Quantity c = model.input("c", D::normal(3, 0));
  model.correlate(a, b, 0.5);
  model.output("copula", a + b);
  model.output("product", b * b);
  model.output("marginal", (a + b) * sqrt(c + 1) - 2 * b);
  const ModelResult result = evaluate(model, {.trials = 10'000});
  for (const char* name : {"copula", "product"}) {
    EXPECT_FALSE(result.output(name).exact);
    EXPECT_EQ(result.output(name).validation.basis, Validation::Basis::monte_carlo);
  }
  EXPECT_NEAR(result.output("marginal").exact.value().interval.high, 2 + 1.9, 1e-12);
}

TEST(Exact, HoldsAtAnyScale) {
  for (const double unit : {1e-150, 1e150}) {
    const Model model = weighted_inputs({{unit, D::student(0, 1, 1)}, {unit, D::student(0, 1, 1)}});
    EXPECT_NEAR(evaluate(model, {.trials = 100}).outputs[0].exact.value().interval.high / unit,
                2 * std::tan(0.475 * std::numbers::pi), 1e-6);
  }
}

// A triangle of half-width a has u = a/√6, and its interval ends 0.0582·u inside the GUM's.
TEST(Exact, DecidesVerdictsThatTrialsCouldNot) {
  const double gap = 1.959963984540054 / std::sqrt(6.0) - (1 - std::sqrt(0.05));
  for (const double excess : {-1e-3, 1e-3}) {
    const double a = 0.05 * (1 + excess) / gap;
    const Model model = weighted_inputs({{a, D::rectangular(0, 0.5)}, {a, D::rectangular(0, 0.5)}});
    const ModelResult result = evaluate(model, {.digits = 1});
    const Validation& validation = result.outputs[0].validation;
    EXPECT_EQ(validation.tolerance, 0.05);
    EXPECT_NEAR(validation.d_high.value(), 0.05 * (1 + excess), 1e-6);
    EXPECT_EQ(validation.verdict, excess < 0 ? Verdict::validated : Verdict::not_validated);
    EXPECT_EQ(result.simulation.trials, 131'072);
  }
}

TEST(Exact, AgreesWithTheTrialsOfRandomSums) {
  std::mt19937_64 random(20);
  const auto shapes = shape_definitions();
  for (int sum = 0; sum < 30; ++sum) {
    std::vector<std::pair<double, Distribution>> terms;
    for (std::size_t i = 2 + random() % 4; i > 0; --i) {
      const ShapeDefinition& shape = shapes[random() % shapes.size()];
      ShapeParameters parameters = shape.example;
      if (std::isfinite(parameters.dof))
        parameters.dof = 1 + static_cast<double>(random() % 20) / 3;
      terms.emplace_back(static_cast<double>(random() % 40) - 19.5, shape.make(parameters));
    }
    const QuantityResult y = evaluate(weighted_inputs(terms), {.trials = 200'000}).outputs[0];
    ASSERT_TRUE(y.exact) << sum;
    EXPECT_TRUE(y.exact->agrees_with_trials) << sum;
    EXPECT_ESTIMATES(y.mc.interval.low, y.exact->interval.low) << sum;
    EXPECT_ESTIMATES(y.mc.median, y.exact->median) << sum;
    EXPECT_ESTIMATES(y.mc.interval.high, y.exact->interval.high) << sum;
  }
}

TEST(Exact, IsContradictedByTheTrialsOfAnotherDistribution) {
  const Model model = weighted_inputs({{1, D::normal(0, 1)}});
  const RunOptions options{.trials = 16 * kBatch};
  Simulation simulation(*Access::graph(model), {}, options);
  simulation.sample({0, 16}, Clock::time_point::max());
  const EmpiricalDistribution trials(simulation.layout(), simulation.take(), 0);
  const MonteCarloResult mc = evaluate(model, options).outputs[0].mc;
  const auto check = [&](const ExactDistribution& exact) {
    return disagreement(exact, trials, mc, 0.95, 0);
  };
  EXPECT_EQ(check({.u = 1, .low = -1.96, .high = 1.96}), "");
  EXPECT_EQ(check({.u = 1, .low = -1.96, .high = 2.05}), "coverage interval");
  EXPECT_EQ(check({.u = 1, .low = -1.96, .median = 0.05, .high = 1.96}), "median");
  EXPECT_EQ(check({.centre = 0.04, .u = 1, .low = -2, .median = -0.04, .high = 1.92}), "mean");
  EXPECT_EQ(check({.u = 1.03, .low = -1.96, .high = 1.96}), "u");
}

// φ = zᵃ·Kₐ(z)/(2ᵃ⁻¹·Γ(a)), with a = ν/2 and z = t·√ν.
TEST(StudentCharacteristic, IsTheBesselFunctionAndTendsToTheGaussian) {
  for (const double dof : {0.2, 1.0, 2.0, 4.7, 30.0, 399.0, 401.0}) {
    const StudentTable table(dof);
    for (int step = 0; step < 27; ++step) {
      const double t = 1e-3 * std::pow(1.45, step);
      const long double a = dof / 2;
      const long double z = t * std::sqrt(2 * a);
      const auto phi =
          static_cast<double>(2 * std::pow(z / 2, a) * std::cyl_bessel_kl(a, z) / std::tgamma(a));
      EXPECT_NEAR(std::exp(student_log_characteristic(dof, t)), phi, 1e-13) << dof << " " << t;
      EXPECT_NEAR(std::exp(table.log_characteristic(std::log(t))), phi, 1e-13) << dof << " " << t;
    }
  }
  EXPECT_NEAR(student_log_characteristic(1e18, 3), -4.5, 1e-13);
}

}  // namespace
}  // namespace gumshoe::engine
