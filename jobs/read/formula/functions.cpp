#include "jobs/read/formula/functions.hpp"

#include "engine/graph/graph.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

using Arguments = std::vector<Quantity>;
using Gives = Function::Gives;
using engine::Units;

[[noreturn]] Quantity refuse_complex(const Arguments& /*x*/) {
  throw InputError("a complex quantity has no place here");
}

Function from_definition(const engine::Function& definition) {
  using engine::Syntax;
  const Syntax syntax = definition.syntax;
  const bool folds = syntax == Syntax::call_of_one_or_more || syntax == Syntax::call_of_two_or_more;
  return {definition.name,
          definition.description,
          syntax == Syntax::call_of_one_or_more ? 1 : definition.arguments,
          folds,
          definition.is_operator(),
          definition.gives_condition() ? Gives::condition
          : syntax == Syntax::choice   ? Gives::either
                                       : Gives::number,
          definition.units,
          [op = definition.op, folds](const Arguments& x) {
            if (!folds) return engine::call(op, x);
            Quantity result = x[0];
            for (std::size_t i = 1; i < x.size(); ++i) result = engine::call(op, {result, x[i]});
            return result;
          }};
}

const std::vector<Function>& language() {
  static const std::vector<Function> all = [] {
    std::vector<Function> list;
    for (const engine::Function& definition : engine::functions())
      list.push_back(from_definition(definition));
    // clang-format off
    list.insert(list.end(), {
        {">", "a comparison", 2, false, true, Gives::condition, Units::compared,
         [](const Arguments& x) { return x[0] > x[1]; }},
        {">=", "a comparison", 2, false, true, Gives::condition, Units::compared,
         [](const Arguments& x) { return x[0] >= x[1]; }},
        {"!=", "a comparison", 2, false, true, Gives::condition, Units::compared,
         [](const Arguments& x) { return !equal(x[0], x[1]); }},
        {"not", "1 unless the condition holds", 1, false, true, Gives::condition, Units::any_to_pure,
         [](const Arguments& x) { return !x[0]; }},
        {"mean", "the mean of the arguments", 1, true, false, Gives::number, Units::alike, mean},
        {"median", "the median of the arguments", 1, true, false, Gives::number, Units::alike, median},
        {"complex", "the complex number with these real and imaginary parts", 2, false, false,
         Gives::number, Units::alike, refuse_complex},
        {"polar", "the complex number with this modulus and angle", 2, false, false,
         Gives::number, Units::pure, refuse_complex},
        {"real", "the real part", 1, false, false, Gives::number, Units::alike,
         [](const Arguments& x) { return x[0]; }},
        {"imag", "the imaginary part", 1, false, false, Gives::number, Units::alike,
         [](const Arguments& x) { return 0 * x[0]; }},
        {"conj", "the complex conjugate", 1, false, false, Gives::number, Units::alike,
         [](const Arguments& x) { return x[0]; }},
        {"arg", "the angle of a complex number, from −π to π", 1, false, false, Gives::number,
         Units::any_to_pure, [](const Arguments& x) { return atan2(0, x[0]); }}});
    // clang-format on
    return list;
  }();
  return all;
}

}  // namespace

const Function* find_function(std::string_view name) {
  for (const Function& function : language()) {
    if (function.name == name) return &function;
  }
  return nullptr;
}

bool makes_complex(const Function& function) {
  return function.name == "complex" || function.name == "polar";
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const Function& function : language()) {
    if (!function.is_operator) names.emplace_back(function.name);
  }
  return names;
}

}  // namespace gumshoe::jobs
