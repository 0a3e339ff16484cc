#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "tests/app/program.hpp"

namespace gumshoe::testing {
namespace {

class Models : public Program {
 protected:
  [[nodiscard]] Json y_of(const std::string& inputs, const std::string& formula,
                          const std::string& more = "") const {
    return evaluated(fmt::format("[inputs]\n{}\n[model]\ny = \"{}\"\n{}", inputs, formula,
                                 more))["outputs"]["y"];
  }

  static void expect_sampled(const Json& quantity, const std::string& figure, double expected) {
    const Json::json_pointer at("/" + figure);
    EXPECT_NEAR(quantity["mc"][at], expected, 4.5 * quantity["mc"]["se"][at].get<double>())
        << figure;
  }

  // So many trials that a refusal must come before the sampling.
  void refused(const std::string& scenario, std::initializer_list<std::string> words) const {
    write("s.toml", scenario);
    expect_refusal("run s.toml --trials 1e14", words);
  }
  void refused_input(const std::string& input, std::initializer_list<std::string> words) const {
    refused("[inputs]\nx = " + input + "\n[model]\ny = \"x\"\n", words);
    EXPECT_TRUE(has(read(".err"), {"s.toml:2: inputs.x"}));
  }
};

constexpr const char* kPair = "a = { value = 0, u = 1 }\nb = { value = 0, u = 1 }\n";

std::string correlated(const std::string& names, const std::string& how) {
  return fmt::format("[[correlations]]\ninputs = [{}]\n{}\n", names, how);
}

TEST_F(Models, EveryWayToStateAnInputGivesItsMeanAndUncertainty) {
  struct Case {
    const char* input;
    double value;
    double u;
    double widening = 1;
  };
  const double root3 = std::numbers::sqrt3;
  const std::vector<Case> cases = {
      {"value = 3, U = 0.5, k = 2.5", 3, 0.2},
      {"value = -50, relative_u = 0.01", -50, 0.5},
      {"value = 50, relative_U = 0.02, k = 2", 50, 0.5},
      {"value = 3, u = 2, dof = 10", 3, 2, std::sqrt(10.0 / 8)},
      {"value = 3, u = 2, dof = inf", 3, 2},
      {"distribution = 'normal', value = 3, u = 2, dof = 3", 3, 2},
      {"distribution = 'rectangular', lower = 0, upper = 2", 1, 0.577350},
      {"distribution = 'rectangular', value = 1, u = 2", 1, 2},
      {"distribution = 'rectangular', value = 10, relative_half_width = 0.1", 10, 1 / root3},
      {"distribution = 'triangular', value = 1, half_width = 6", 1, std::sqrt(6.0)},
      {"distribution = 'arcsine', lower = -2, upper = 2", 0, std::numbers::sqrt2},
      {"distribution = 'trapezoidal', value = 0, half_width = 1, beta = 0.5", 0,
       std::sqrt(1.25 / 6)},
      {"distribution = 'trapezoidal', value = 0, u = 3, beta = 0.5", 0, 3},
      {"distribution = 'curvilinear-trapezoid', value = 0, half_width = 3, slack = 3", 0, 2},
      {"distribution = 'lognormal', value = 4, u = 1", 4, 1},
      {"distribution = 'gamma', value = 4, u = 1", 4, 1},
      {"distribution = 'exponential', value = 4", 4, 4},
      {"readings = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]", 6, 1, std::sqrt(10.0 / 8)}};
  for (const Case& each : cases) {
    SCOPED_TRACE(each.input);
    const Json y = y_of(fmt::format("x = {{ {} }}", each.input), "x");
    EXPECT_NEAR(y["gum"]["value"], each.value, 1e-12);
    EXPECT_NEAR(y["gum"]["u"], each.u, 1e-6);
    expect_sampled(y, "mean", each.value);
    expect_sampled(y, "u", each.u * each.widening);
  }
}

TEST_F(Models, SingularCorrelationIsExactAndGivesNoWarning) {
  const std::string start = std::string("[inputs]\n") + kPair + correlated("'a', 'b'", "r = 1");
  const Json sum = evaluated(start + "[model]\ny = 'a + b'\n");
  EXPECT_DOUBLE_EQ(sum["outputs"]["y"]["gum"]["u"], 2);
  expect_sampled(sum["outputs"]["y"], "u", 2);
  EXPECT_EQ(sum["warnings"].dump(), "[]");
  const Json difference = evaluated(start + "[model]\ny = 'a - b'\n")["outputs"]["y"];
  EXPECT_EQ(difference["gum"]["u"], 0.0);
  EXPECT_EQ(difference["mc"]["u"], 0.0);
}

TEST_F(Models, AMatrixStatesEachPair) {
  const Json y =
      y_of(std::string(kPair) + "c = { value = 0, u = 1 }", "a + 2*b + 3*c",
           correlated("'c', 'a', 'b'", "matrix = [[1, 0.5, -0.25], [0.5, 1, 0], [-0.25, 0, 1]]"));
  EXPECT_NEAR(y["gum"]["u"], std::sqrt(14 + 2 * 3 * 0.5 - 2 * 6 * 0.25), 1e-12);
}

TEST_F(Models, AnExactInputKeepsItsSensitivity) {
  const Json line = y_of("x = { value = 2, u = 0 }", "3*x")["gum"]["budget"][0];
  EXPECT_EQ(line["input"], "x");
  EXPECT_EQ(line["sensitivity"], 3.0);
  EXPECT_EQ(line["contribution"], 0.0);
}

TEST_F(Models, IntegerLiteralsAreRealNumbers) {
  EXPECT_NEAR(y_of("a = { value = 1, u = 0.1 }", "10^a")["gum"]["u"], 2.302585, 1e-6);
  EXPECT_EQ(y_of("", "1/2")["gum"]["value"], 0.5);
}

TEST_F(Models, TinyUncertaintiesSurviveBesideLargeOnes) {
  const Json y = y_of(
      "a = { value = 0, u = 2.1e-35 }\nb = { value = 0, u = 2.1e-35 }\nc = { value = 0, u = 1 }",
      "a - b", "z = 'c'\n" + correlated("'a', 'b'", "r = 0.9992"));
  EXPECT_NEAR(y["gum"]["u"], 8.4e-37, 1e-46);
  expect_sampled(y, "u", 8.4e-37);
  EXPECT_TRUE(has(gumshoe("run s.toml --trials 1e5").out, {"8.4e-37"}));
}

TEST_F(Models, AVanishingDerivativeIsNotValidated) {
  const Json y = y_of("x = { value = 0, u = 1 }", "x^2");
  EXPECT_EQ(y["gum"]["u"], 0.0);
  EXPECT_EQ(y["validation"]["verdict"], "not validated");
  expect_sampled(y, "u", std::numbers::sqrt2);
  expect_sampled(y, "shortest/1", 3.841459);
  expect_sampled(y, "interval/0", 0.000982069);
  expect_sampled(y, "interval/1", 5.023886);
}

TEST_F(Models, InputsDeclaredAlikeAreIndependent) {
  expect_sampled(y_of(kPair, "a - b"), "u", std::numbers::sqrt2);
}

TEST_F(Models, SimultaneousReadingsAreOneSample) {
  const std::string readings =
      "a = { readings = [1, 2, 3, 4, 5] }\nb = { readings = [2, 1, 4, 3, 5] }";
  const std::string together = "[[simultaneous]]\ninputs = ['a', 'b']\n";
  const Json y = y_of(readings, "a + b", together);
  // The sums are 3, 3, 7, 7, 10, and t(0.975) is 2.776445 for ν = 4 and 3.182446 for ν = 3.
  const double u = 3 / std::sqrt(5.0);
  EXPECT_NEAR(y["gum"]["dof"], 4, 1e-9);
  EXPECT_NEAR(y["gum"]["u"], u, 1e-12);
  expect_sampled(y, "interval/1", 6 + 2.776445 * u);
  expect_sampled(y_of(readings, "a + b", together + "dof = 'n-N'"), "interval/1",
                 6 + 3.182446 * u * std::sqrt(4.0 / 3));
  refused("[inputs]\n" + readings + "\n[model]\ny = 'a'\n" + correlated("'a', 'b'", ""),
          {"[[simultaneous]]"});
}

TEST_F(Models, WhatDoesNotExistIsNullAndAWarningSaysWhy) {
  const Json kink = evaluated("[inputs]\nx = { value = 0, u = 1 }\n[model]\ny = 'abs(x)'\n");
  EXPECT_TRUE(kink["outputs"]["y"]["gum"]["u"].is_null());
  EXPECT_EQ(kink["outputs"]["y"]["validation"]["verdict"], "not applicable");
  EXPECT_TRUE(has(read(".err"), {"warning"}));
  EXPECT_FALSE(kink["warnings"].empty());
  EXPECT_TRUE(y_of("x = { value = 0, u = 1, dof = 2 }", "x")["mc"]["u"].is_null());
}

TEST_F(Models, SeveralOutputsComeInTheUsersOrderWithCorrelationsRegionsAndEvents) {
  const Json result = evaluated(std::string("[inputs]\n") + kPair +
                                "[model]\nz = 'y + b'\ny = 'a'\n[events]\ninside = '-1 < y < 1'\n");
  EXPECT_EQ(result["outputs"].begin().key(), "z");
  const Json& pair = result["correlations"][0];
  EXPECT_NEAR(pair["gum"], std::sqrt(0.5), 1e-12);
  EXPECT_NEAR(pair["mc"], std::sqrt(0.5), 4.5 * pair["mc_se"].get<double>());
  const Json& ellipse = result["regions"]["ellipsoid"];
  EXPECT_NEAR(ellipse["mc_k"], std::sqrt(-2 * std::log(0.05)),
              4.5 * ellipse["mc_k_se"].get<double>());
  const Json& inside = result["events"]["inside"];
  EXPECT_NEAR(inside["probability"], std::erf(std::sqrt(0.5)), 4.5 * inside["se"].get<double>());
}

TEST_F(Models, TheValueIsPrintedDownToTheSecondDigitOfU) {
  write("s.toml", "[inputs]\nx = { value = 10000.00123, u = 0.0002 }\n[model]\ny = 'x'\n");
  EXPECT_TRUE(has(gumshoe("run s.toml").out,
                  {"10000.00123 ", "0.00020", "[10000.00084, 10000.00162]", "is validated"}));
}

TEST_F(Models, LongChainsAndSumsDoNotExhaustTheStack) {
  constexpr int kLength = 30'000;
  std::string scenario = "outputs = ['y0', 'sum']\n[inputs]\nx = { value = 0, u = 1 }\n[model]\n";
  std::string sum = "x";
  for (int i = 0; i < kLength; ++i) {
    scenario += fmt::format("y{} = 'y{} + 1'\n", i, i + 1);
    sum += "+x";
  }
  const Json outputs = evaluated(scenario + fmt::format("y{} = 'x'\nsum = '{}'\n", kLength, sum),
                                 "--trials 100")["outputs"];
  EXPECT_EQ(outputs["y0"]["gum"]["value"], kLength);
  EXPECT_EQ(outputs["sum"]["gum"]["u"], kLength + 1);
}

TEST_F(Models, AScenarioSavedOnWindowsGivesTheSameResult) {
  const std::string plain =
      "[inputs]\n'ρ_air' = { value = -1.5, u = 0.1 }\n[model]\n'δθ' = '2*ρ_air'\n";
  const std::u16string typed =
      u"\ufeff[inputs]\r\nρ_air = { value = −1.5,\u00a0u = 0.1 }\r\n[model]\r\nδθ = '2·ρ_air'\r\n";
  std::string utf16;
  for (const char16_t unit : typed)
    utf16 += {static_cast<char>(unit & 0xffU), static_cast<char>(unit >> 8U)};
  const Json expected = evaluated(plain)["outputs"]["δθ"];
  EXPECT_EQ(expected["gum"]["value"], -3.0);
  EXPECT_EQ(evaluated(utf16)["outputs"]["δθ"]["mc"], expected["mc"]);
  EXPECT_EQ(evaluated("\xef\xbb\xbf" + plain)["outputs"]["δθ"], expected);
}

TEST_F(Models, ABadInputIsRefusedWithItsLineAndTheRule) {
  refused_input("{ distribution = 'normal', value = 1, half_width = 1 }",
                {"'half_width' does not belong"});
  refused_input("{ value = 1, u = 1, dfo = 3 }", {"unknown key 'dfo'"});
  refused_input("{ distribution = 'rectangle', value = 1, u = 1 }", {"Did you mean 'rectangular'"});
  refused_input("{ value = 1, u = -0.1 }", {"is -0.1", "zero or positive"});
  refused_input("{ value = nan, u = 1 }", {"nan", "a number"});
  refused_input("{ value = 1, u = 1e-400 }", {"double precision"});
  refused_input("{ value = 1, u = inf }", {"finite"});
  refused_input("{ value = '1', u = 1 }", {"without quotes"});
  refused_input("{ value = 1 }", {"uncertainty is missing"});
  refused_input("{ u = 1 }", {"'value' is missing"});
  refused_input("{ value = 1, U = 1 }", {"coverage factor"});
  refused_input("{ value = 1, u = 1, k = 2 }", {"'k' goes with"});
  refused_input("{ value = 1, U = 1, k = 0 }", {"positive"});
  refused_input("{ value = 1, u = 1, U = 2, k = 2 }", {"give one"});
  refused_input("{ value = 1, u = 1, dof = 0 }", {"dof"});
  refused_input("{ value = 0, relative_u = 0.1 }", {"relative"});
  refused_input("{ distribution = 'student', value = 1, u = 1 }", {"'dof' is missing"});
  refused_input("{ distribution = 'rectangular', lower = 2, upper = 1 }", {"no less than"});
  refused_input("{ distribution = 'rectangular', value = 1, lower = 0, upper = 3 }", {"'value'"});
  refused_input("{ distribution = 'gamma', value = -1, u = 1 }", {"positive"});
  refused_input("{ readings = [1] }", {"two or more"});
  refused_input("{ readings = [1, 2], dof = 9 }", {"'dof' does not belong"});
  refused_input("'2 * 3'", {"[model]"});
}

TEST_F(Models, ABadModelIsRefusedWithItsLineAndTheRule) {
  const std::string start = "[inputs]\nrho_air = { value = 1, u = 1 }\n[model]\n";
  refused(start + "y = '2 * rho_ari'", {"s.toml:4: model.y", "column 5", "Did you mean 'rho_air'"});
  refused(start + "a = 'b'\nb = 'c'\nc = 'a'", {"s.toml:4", "a → b → c → a"});
  refused(start + "rho_air = '1'", {"s.toml:4", "already defined on line 2"});
  refused(start + "y = rho_air", {"s.toml:4", "TOML", "in quotes"});
  refused("[inputs]\nx = { value = 1,5, u = 1 }", {"s.toml:2", "decimal point"});
  refused("[inputs]\nx = { value = .5, u = 1 }", {"s.toml:2", "each side"});
  refused(start + "y = '1'\noutputs = ['y']", {"s.toml:5", "top of the file"});
  refused(start + "y = '1'\n[events]\ne = 'y + 1'", {"s.toml:6", "a condition"});
  refused(start + "y = '1'\n[run]\ncoverage = 95", {"s.toml:6", "0.95"});
  refused(start + "y = '1'\n[run]\ntrails = 1000", {"Did you mean 'trials'"});
  refused("outputs = ['z']\n" + start + "y = '1'", {"s.toml:1", "unknown name 'z'"});
  refused("format_version = 2\nnovelty = 1\n" + start + "y = '1'", {"newer"});
  refused("[modle]\ny = '1'", {"Did you mean 'model'"});
  refused(start, {"nothing to evaluate"});
  refused("", {"s.toml", "[model]"});
}

TEST_F(Models, ImpossibleCorrelationsNameTheInputs) {
  const std::string start = std::string("[inputs]\n") + kPair +
                            "c = { value = 0, u = 1 }\nn = 2\n[model]\ny = 'a + b + c'\n";
  refused(start + correlated("'a', 'b'", "r = 10"), {"s.toml:10", "'a'", "'b'", "10"});
  refused(start + correlated("'a', 'b'", "r = 0.9") + correlated("'b', 'c'", "r = 0.9") +
              correlated("'a', 'c'", "r = -0.9"),
          {"s.toml:8", "'a'", "'b'", "'c'", "impossible"});
  refused(start + correlated("'a', 'b'", "matrix = [[1, 0.5], [0.4, 1]]"), {"0.4", "0.5"});
  refused(start + correlated("'a', 'b'", "matrix = [[4, 0.5], [0.5, 1]]"), {"covariances"});
  refused(start + correlated("'a', 'b'", "matrix = [[1, 0.5], [0.5]]"), {"2 numbers"});
  refused(start + correlated("'a', 'n'", "r = 0.1"), {"'n' is a constant"});
  refused(start + correlated("'a', 'y'", "r = 0.1"), {"'y' is a formula"});
}

}  // namespace
}  // namespace gumshoe::testing
