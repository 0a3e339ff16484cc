// Fits, implicit equations and complex quantities.

#include <fmt/format.h>

#include <complex>
#include <numbers>
#include <random>

#include "tests/jobs/job/model_run.hpp"

namespace gumshoe::testing {
namespace {

TEST(PublishedModels, AgreeWithTheirClaims) {
  Job job{Verb::check, {}, {{"trials", "2e5"}}};
  job.files.folder = std::filesystem::path(environment("GUMSHOE_SOURCE")) / "scenarios";
  job.inputs = {"ea-4-02-weight/scenario.toml", "iso28037-lines/scenario.toml",
                "iso28037-lines/both.toml"};
  const Report report = run(job);
  EXPECT_EQ(report.number("summary.agree"), 16) << report.text();
}

std::string fit_of(const std::vector<double>& x, const std::vector<double>& y,
                   const std::string& rest) {
  return fmt::format("[fits.f]\nx = [{:.17e}]\ny = [{:.17e}]\n{}\n", fmt::join(x, ", "),
                     fmt::join(y, ", "), rest);
}

// On x = −2 … 2, the polynomials 1, x and x² − 2 are orthogonal, with the norms 5, 10 and 14.
// The residuals are 0.1·(−1, 2, 0, −2, 1), so s² = 0.1/2.
TEST(Fits, AParabolaHasItsClosedFormWhereverItLies) {
  for (const double centre : {0.0, 1e5}) {
    const ModelRun run(
        fit_of({centre - 2, centre - 1, centre, centre + 1, centre + 2}, {8.9, 2.2, 1, 5.8, 17.1},
               fmt::format("parameters = ['a', 'b', 'c']\n[model]\ny = 'a + b * {0} + c * {0}^2'",
                           centre + 1)));
    EXPECT_NEAR(run.of("y", "gum.value"), 6, 1e-4);
    EXPECT_NEAR(run.of("y", "gum.u"), std::sqrt(0.05 * (1.0 / 5 + 1.0 / 10 + 1.0 / 14)), 1e-5);
    EXPECT_NEAR(run.of("y", "gum.dof"), 2, 1e-9);
    EXPECT_NEAR(run.of("y", "mc.interval[1]"), run.of("y", "gum.interval[1]"),
                4 * run.of("y", "mc.se.interval[1]"));
    EXPECT_TRUE(has(run.report.html(), {"The fit f", "The residuals of the fit f"}));
  }
}

// With one u for x and y alike, the line is the points' principal axis.
TEST(Fits, UncertaintiesInBothGiveTheOrthogonalLineFromAFile) {
  const ModelRun run(
      "[fits.f]\nfile = 'd.csv'\nx = 'load'\ny = 'signal'\nu_x = 1\nu_y = 1\nparameters = ['a', "
      "'b']",
      {{"trials", "1e4"}}, {{"d.csv", "load,signal\n-3,-7\n-1,-1\n1,3\n3,5\n"}});
  EXPECT_NEAR(run.of("b", "gum.value"), std::tan(std::atan2(2 * 40.0, 20.0 - 84) / 2), 1e-9);
}

TEST(Fits, BadOnesAreRefusedOrSaid) {
  const std::string line = "parameters = ['a', 'b']";
  EXPECT_TRUE(has(model_refusal(fit_of({1, 2, 3}, {1, 2}, line)), {"fits.f.y", "x has 3"}));
  EXPECT_TRUE(has(model_refusal(fit_of({1, 2}, {1, 2}, line)), {"no residuals"}));
  EXPECT_TRUE(has(model_refusal(fit_of({1, 1, 1}, {1, 2, 3}, line)), {"different x"}));
  EXPECT_TRUE(
      has(model_refusal(fit_of({1, 2, 3}, {1, 2, 4}, line + "\nu_y = 0")), {"infinite weight"}));
  EXPECT_TRUE(has(ModelRun(fit_of({1, 2, 3}, {2, 4, 6}, line)).alarms(), {"fit-exact"}));
  EXPECT_TRUE(has(ModelRun(fit_of({1, 2, 3, 4, 5, 6}, {1, 4.1, 9, 15.9, 25, 36.1}, line)).alarms(),
                  {"fit-curved"}));
  const ModelRun scattered(fit_of({-1, 0, 1}, {0, 3, 0}, line + "\nu_y = 0.5"));
  EXPECT_NEAR(scattered.finding("fit-inconsistent").figures.at("chi2"), 24, 1e-9);
}

TEST(FalseAlarms, TheChiSquaredOfAFitFailsAtItsLevel) {
  constexpr int kFits = 400;
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  int alarmed = 0;
  for (int fit = 0; fit < kFits; ++fit) {
    const std::vector<double> x = {1, 2, 3, 4, 5, 6};
    std::vector<double> y = x;
    for (double& value : y) value += normal(random);
    const ModelRun run("outputs = ['b']\n" + fit_of(x, y, "u_y = 1\nparameters = ['a', 'b']"),
                       {{"trials", "100"}, {"threads", "1"}});
    alarmed += run.alarms().find("fit-inconsistent") != std::string::npos ? 1 : 0;
  }
  EXPECT_NEAR(alarmed, 0.05 * kFits, 3 * std::sqrt(0.05 * 0.95 * kFits));
}

std::string equation_of(const std::string& inputs, const std::string& equation,
                        const std::string& between, const std::string& rest = "") {
  return fmt::format("[inputs]\n{}\n[model]\ny = {{ solve = '{}', between = [{}] }}\n{}", inputs,
                     equation, between, rest);
}

TEST(Equations, AgreeWithTheirClosedFormInEveryTrialAndDerivative) {
  const std::string inputs =
      "a = { distribution = 'lognormal', value = 3, u = 2 }\nb = { value = 2, u = 0.2 }";
  for (const auto& [equation, between, closed] :
       std::vector<std::array<std::string, 3>>{{"y^2 = a * b", "0, 100", "sqrt(a * b)"},
                                               {"exp(b * y) = a", "-50, 50", "log(a) / b"},
                                               {"log(y) - b = log(a)", "-5, 1e6", "a * exp(b)"},
                                               {"b / y = a", "-1000, 1000", "b / a"},
                                               {"atan(y - a) = 0", "-1e3, 1e3", "a"}}) {
    const ModelRun run(
        equation_of(inputs, equation, between,
                    fmt::format("z = '{}'\n[events]\noff = 'abs(y - z) > 1e-8'", closed)),
        {{"trials", "3e4"}});
    EXPECT_EQ(run["events[off].probability"], 0) << equation;
    EXPECT_EQ(run.of("y", "mc.non_finite"), 0) << equation;
    for (const char* path : {"gum.value", "gum.u", "gum.u_second_order"})
      EXPECT_NEAR(run.of("y", path) / run.of("z", path), 1, 1e-9) << equation << path;
  }
}

TEST(Equations, OneMayUseAnother) {
  const ModelRun run(equation_of("a = { value = 16, u = 0.32 }", "y^2 = w", "0, 10",
                                 "w = { solve = 'w^2 = a', between = [0, 10] }"));
  EXPECT_NEAR(run.of("y", "gum.value"), 2, 1e-14);
  EXPECT_NEAR(run.of("y", "gum.u"), 0.01, 1e-14);
}

TEST(Equations, MissingAndSeveralRootsAreSaid) {
  const std::string a = "a = { value = 1, u = 1 }";
  EXPECT_TRUE(has(model_refusal(equation_of(a, "y^2 = a", "-5, 5")),
                  {"model.y", "several roots", "-1, 1"}));
  EXPECT_TRUE(has(model_refusal(equation_of(a, "y^2 = a", "2, 5")), {"no root", "3 and 24"}));
  EXPECT_TRUE(has(model_refusal(equation_of(a, "a / y = 0", "-1, 2")), {"no root"}));
  EXPECT_TRUE(has(model_refusal(equation_of(a, "a = 2", "0, 5")), {"does not hold the name"}));
  EXPECT_TRUE(has(model_refusal(equation_of(a, "y = a", "5, 0")), {"between"}));
  const ModelRun run(equation_of(a, "y^2 = a", "0, 5"), {{"trials", "5e4"}});
  const double p = std::erfc(1 / std::numbers::sqrt2) / 2;
  EXPECT_NEAR(run.finding("not-finite").figures.at("share"), p, 4 * std::sqrt(p / 5e4));
  EXPECT_TRUE(has(run.report.warnings().at(0).text, {"no root in its bracket"}));
}

TEST(ComplexQuantities, FollowTheStandardLibrary) {
  using Complex = std::complex<double>;
  const Complex z(-0.6, 0.8);
  const Complex w = std::polar(2.0, 0.5);
  for (const auto& [formula, value] : std::vector<std::pair<std::string, Complex>>{
           {"z * w - 2 * conj(z)", z * w - 2.0 * std::conj(z)},
           {"z / w + 1 / z", z / w + 1.0 / z},
           {"sqrt(z) + exp(w)", std::sqrt(z) + std::exp(w)},
           {"log(z) - z^-3", std::log(z) - std::pow(z, -3)},
           {"z^w + 2^z", std::pow(z, w) + std::pow(2.0, z)},
           {"complex(abs(w) + real(z), arg(z) * imag(z))", {1.4, std::arg(z) * 0.8}},
           {"if(a < 0, -z, 1)", -z}}) {
    const ModelRun run(model_of("a = { value = -0.6, u = 0.001 }", formula,
                                "z = 'complex(a, 0.8)'\nw = 'polar(2, 0.5)'"),
                       {{"trials", "1e3"}});
    EXPECT_NEAR(run.of("y.re", "gum.value"), value.real(), 1e-12) << formula;
    EXPECT_NEAR(run.of("y.im", "gum.value"), value.imag(), 1e-12) << formula;
  }
  EXPECT_TRUE(has(model_refusal(model_of("a = 1", "complex(a, 1) > 0")), {"abs()"}));
}

// u is 0.02 along the radius and 0.01 across it; k² is the quantile of χ² with ν = 2.
TEST(ComplexQuantities, HaveTheirOwnEllipse) {
  for (const char* others : {"", "m = 'abs(y)'"}) {
    const ModelRun run(model_of("r = { value = 10, u = 0.02 }\nphi = { value = 0.5, u = 0.001 }",
                                "polar(r, phi)", others));
    const double k = std::sqrt(-2 * std::log(0.05));
    EXPECT_NEAR(run["complex[y].gum.major"], 0.02 * k, 1e-9);
    EXPECT_NEAR(run["complex[y].gum.minor"], 0.01 * k, 1e-9);
    EXPECT_NEAR(run["complex[y].gum.angle"], 0.5, 1e-9);
    EXPECT_NEAR(run["complex[y].mc.k"], k, 4 * run["complex[y].mc.k_se"]);
    EXPECT_TRUE(has(run.report.html(), {"semi-major axis"}));
  }
  const ModelRun cut(model_of("a = { value = 0.004, u = 0.005 }", "arg(complex(-0.95, a))"));
  EXPECT_TRUE(has(cut.finding("branch-cut").text, {"pi + arg(-z)"}));
}

}  // namespace
}  // namespace gumshoe::testing
