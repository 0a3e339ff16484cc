#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "engine/functions/jet.hpp"
#include "engine/functions/op.hpp"
#include "engine/functions/range.hpp"

namespace gumshoe::engine {

/// How a function is written in a formula.
enum class Syntax {
  call,                 ///< name(x), with as many arguments as `value` has
  call_of_one_or_more,  ///< f(a, b, c) is f(f(a, b), c), and f(a) is a
  call_of_two_or_more,
  arithmetic,  ///< an operator, whose precedence the parser knows
  comparison,  ///< an operator that gives 1 or 0
  logic,       ///< the same, of two conditions
  choice       ///< a call whose first argument is a condition
};

/// How the value grows with a large argument, which decides what moments an output has.
enum class Growth {
  arithmetic,    ///< engine/evaluation/moment_order.cpp follows it exactly
  proportional,  ///< as |x|
  root,
  logarithmic,
  rising_exponential,   ///< as eˣ
  exponential,          ///< as e^|x|
  at_most_proportional  ///< the trials must show whether a heavy tail gets through
};

/// What a function asks of its arguments' units, and gives.
enum class Units {
  alike,        ///< one unit, which the value keeps
  compared,     ///< one unit; the value is a pure number
  pure,         ///< pure numbers or radians, in and out
  any_to_pure,  ///< as a logarithm, whose argument counts in its own unit
  product,
  quotient,
  power,
  root
};

/// No member has a default, so a definition that leaves one out does not compile.
struct FunctionFacts {
  constexpr FunctionFacts(std::string_view its_name, std::string_view its_description,
                          Syntax its_syntax, Growth its_growth, Units its_units, double its_cost)
      : name(its_name),
        description(its_description),
        syntax(its_syntax),
        growth(its_growth),
        units(its_units),
        operations(its_cost) {}

  std::string_view name;         ///< in a formula
  std::string_view description;  ///< "a division", "the natural logarithm"
  Syntax syntax;
  Growth growth;
  Units units;
  double operations;  ///< roughly what a trial costs, in additions
};

/// Where a partial derivative is wanted. Jets give the higher derivatives by themselves.
struct At {
  std::size_t argument;  ///< with respect to which, from 0
  const Jet& a;          ///< the first argument
  const Jet& b;          ///< the second
  const Jet& y;          ///< the function's value

  [[nodiscard]] bool first() const { return argument == 0; }
};

struct Partial {
  enum class Kind {
    slope,
    kink,      ///< no derivative, but bounded: harmless under a zero factor, as in |x|²
    no_effect  ///< as in a branch not taken
  };
  Partial(const Jet& derivative) : slope(derivative) {}
  Partial(double derivative) : slope(derivative) {}
  Partial(Kind its_kind) : slope(NAN), kind(its_kind) {}

  Jet slope;  ///< NaN or infinite where there is no derivative
  Kind kind = Kind::slope;
};

/// The bounds of a function's arguments.
struct Over {
  Bounds a;
  Bounds b;
  Bounds c;
  bool same;  ///< a and b are one quantity
};

/// A function of the graph and of formulas. It is made from a specialisation of `Define`, which
/// must have these five members; definitions/sin-inl.hpp is a plain example.
///
///     kFacts    FunctionFacts
///     value     of one to three doubles, none of them NaN; NaN outside the domain
///     partial   Partial of At
///     range     Bounds of Over
///     kernel    `value` for vectors (V), or for four of them (Numbers); NaN must give NaN
struct Function : FunctionFacts {
  Op op;
  std::size_t arguments;
  double (*value)(const double* arguments);
  Partial (*partial)(const At&);
  Bounds (*range)(const Over&);

  [[nodiscard]] bool is_operator() const {
    return syntax == Syntax::arithmetic || gives_condition();
  }
  [[nodiscard]] bool gives_condition() const {
    return syntax == Syntax::comparison || syntax == Syntax::logic;
  }
};

std::span<const Function> functions();

/// For an `op` of which is_function() holds.
inline const Function& function_of(Op op) {
  return functions()[static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::add)];
}

inline bool is_condition(Op op) {
  return is_function(op) && function_of(op).gives_condition();
}

/// "sqrt", "a division": for messages.
std::string_view operation_name(Op op);

}  // namespace gumshoe::engine
