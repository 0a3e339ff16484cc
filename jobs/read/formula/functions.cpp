#include "jobs/read/formula/functions.hpp"

#include <array>

namespace gumshoe::jobs {
namespace {

using Arguments = std::vector<Quantity>;

template <Quantity (*kApply)(const Quantity&)>
Quantity unary(const Arguments& x) {
  return kApply(x[0]);
}

template <Quantity (*kApply)(const Quantity&, const Quantity&)>
Quantity fold(const Arguments& x) {
  Quantity result = x[0];
  for (std::size_t i = 1; i < x.size(); ++i) result = kApply(result, x[i]);
  return result;
}

Quantity choose(const Arguments& x) {
  return if_else(x[0], x[1], x[2]);
}

Quantity differ(const Arguments& x) {
  return !equal(x[0], x[1]);
}

// clang-format off
constexpr auto kFunctions = std::to_array<Function>({
    {"sqrt", 1, false, unary<sqrt>},
    {"exp", 1, false, unary<exp>},
    {"log", 1, false, unary<log>},
    {"log10", 1, false, unary<log10>},
    {"sin", 1, false, unary<sin>},
    {"cos", 1, false, unary<cos>},
    {"tan", 1, false, unary<tan>},
    {"asin", 1, false, unary<asin>},
    {"acos", 1, false, unary<acos>},
    {"atan", 1, false, unary<atan>},
    {"sinh", 1, false, unary<sinh>},
    {"cosh", 1, false, unary<cosh>},
    {"tanh", 1, false, unary<tanh>},
    {"abs", 1, false, unary<abs>},
    {"atan2", 2, false, fold<atan2>},
    {"hypot", 2, true, fold<hypot>},
    {"min", 1, true, fold<min>},
    {"max", 1, true, fold<max>},
    {"mean", 1, true, mean},
    {"median", 1, true, median},
    {"if", 3, false, choose}});

constexpr auto kOperators = std::to_array<Function>({
    {"+", 2, false, fold<operator+ >},
    {"-", 2, false, fold<operator- >},
    {"*", 2, false, fold<operator* >},
    {"/", 2, false, fold<operator/ >},
    {"<", 2, false, fold<operator< >},
    {"<=", 2, false, fold<operator<= >},
    {">", 2, false, fold<operator> >},
    {">=", 2, false, fold<operator>= >},
    {"^", 2, false, fold<pow>},
    {"==", 2, false, fold<equal>},
    {"!=", 2, false, differ},
    {"and", 2, false, fold<operator&& >},
    {"or", 2, false, fold<operator|| >},
    {"not", 1, false, unary<operator! >},
    {"negate-", 1, false, unary<operator- >}});
// clang-format on

}  // namespace

const Function* find_function(std::string_view name) {
  for (const Function& function : kOperators) {
    if (function.name == name) return &function;
  }
  for (const Function& function : kFunctions) {
    if (function.name == name) return &function;
  }
  return nullptr;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  names.reserve(kFunctions.size());
  for (const Function& function : kFunctions) names.emplace_back(function.name);
  return names;
}

}  // namespace gumshoe::jobs
