#include "jobs/read/formula/formula.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "engine/graph/graph.hpp"
#include "gumshoe/error.hpp"
#include "jobs/read/formula/lexer.hpp"

namespace gumshoe::jobs {
namespace {

// Every name stands for 3.
double value_of(const std::string& text) {
  const Formula formula(text);
  return engine::Access::exact(
      formula.evaluate(std::vector<Quantity>(formula.names().size(), 3.0)));
}

std::string refusal_of(const std::string& text) {
  try {
    const Formula formula(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Formula, FollowsThePrecedenceOfMathematics) {
  const std::vector<std::pair<std::string, double>> cases = {{"1 + 2*x", 7},
                                                             {"10 - 4 - x", 3},
                                                             {"24/4/x", 2},
                                                             {"-x^2", -9},
                                                             {"-x**2", -9},
                                                             {"(-x)^2", 9},
                                                             {"2^x^2", 512},
                                                             {"2^-1", 0.5},
                                                             {"2^-1*4", 2},
                                                             {"2*-x", -6},
                                                             {"--x", 3},
                                                             {"+x", 3},
                                                             {"1/2", 0.5},
                                                             {".5 + 1. + 1e1 + 2.5E-1", 11.75},
                                                             {"1 + 1 < x", 1},
                                                             {"x <= 3", 1},
                                                             {"x >= 4", 0},
                                                             {"x == 3", 1},
                                                             {"x != 3", 0},
                                                             {"1 < x < 2", 0},
                                                             {"5 > x > 2", 1},
                                                             {"not x > 4", 1},
                                                             {"1 or 1 and 0", 1},
                                                             {"not 0 and 0", 0},
                                                             {"if(x > 2, 10, 20)", 10},
                                                             {"δθ − 2·ρ_air × 2", -9},
                                                             {"x ≤ 3\n and\tnothing ≠ 2", 1}};
  for (const auto& [text, value] : cases) EXPECT_DOUBLE_EQ(value_of(text), value) << text;
}

TEST(Formula, HasEveryFunction) {
  const std::vector<std::pair<std::string, double>> cases = {{"sqrt(x)", std::sqrt(3)},
                                                             {"exp(x)", std::exp(3)},
                                                             {"log(x)", std::log(3)},
                                                             {"log10(x)", std::log10(3)},
                                                             {"sin(x)", std::sin(3)},
                                                             {"cos(x)", std::cos(3)},
                                                             {"tan(x)", std::tan(3)},
                                                             {"asin(0.5)", std::numbers::pi / 6},
                                                             {"acos(0.5)", std::numbers::pi / 3},
                                                             {"atan(x)", std::atan(3)},
                                                             {"atan2(1, -x)", std::atan2(1, -3)},
                                                             {"sinh(x)", std::sinh(3)},
                                                             {"cosh(x)", std::cosh(3)},
                                                             {"tanh(x)", std::tanh(3)},
                                                             {"hypot(x, 4, 12)", 13},
                                                             {"abs(-x)", 3},
                                                             {"min(5, x, 4)", 3},
                                                             {"max(x, 5, 4)", 5},
                                                             {"mean(1, x, 8)", 4},
                                                             {"median(9, 1, x, 4)", 3.5}};
  for (const auto& [text, value] : cases) EXPECT_DOUBLE_EQ(value_of(text), value) << text;
}

TEST(Formula, SaysWhereAndWhyItCannotBeRead) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "column 1 of the formula: it ends"},
      {"ρ + * 2", "column 5"},
      {"2 x", "expected an operator"},
      {"2e", "expected an operator"},
      {"(1 + 2", "')' should follow"},
      {"1 + 2)", "found ')'"},
      {"1,5", "decimal point"},
      {"1.2.3", "expected an operator"},
      {"sqr(2)", "Did you mean 'sqrt'"},
      {"ln(2)", "'log'"},
      {"atan2(1)", "takes 2 arguments, not 1"},
      {"log(8, 2)", "takes 1 argument, not 2"},
      {"mean()", "at least 1"},
      {"y = x", "=="},
      {"a && b", "'and'"},
      {"1e999", "out of range"}};
  for (const auto& [text, words] : cases) {
    EXPECT_NE(refusal_of(text).find(words), std::string::npos) << text << ": " << refusal_of(text);
  }
}

TEST(Formula, LimitsEveryKindOfNesting) {
  EXPECT_EQ(value_of(std::string(200, '(') + "x" + std::string(200, ')')), 3);
  for (const char* opening : {"(", "-", "not ", "2^", "abs("}) {
    std::string text;
    for (int depth = 0; depth < 100'000; ++depth) text += opening;
    EXPECT_NE(refusal_of(text + "1").find("limit"), std::string::npos) << opening;
  }
}

TEST(Formula, KnowsWhatANameIs) {
  for (const char* name : {"x", "_1", "ρ_air", "δθ", "nothing", "R2"})
    EXPECT_TRUE(is_name(name)) << name;
  for (const char* other : {"", "2x", "a-b", "a b", "a−b", "a.b", "or"})
    EXPECT_FALSE(is_name(other)) << other;
}

}  // namespace
}  // namespace gumshoe::jobs
