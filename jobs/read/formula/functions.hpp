#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/functions/function.hpp"
#include "gumshoe/quantity.hpp"

namespace gumshoe::jobs {

/// A function or an operator of the formula language: one of the engine's definitions, or a
/// shorthand that is built from them.
struct Function {
  enum class Gives { number, condition, either };

  std::string_view name;
  std::string_view description;
  std::size_t arguments;
  bool or_more;
  bool is_operator;
  Gives gives;
  engine::Units units;
  /// To real arguments. Throws InputError where the value would be complex.
  std::function<Quantity(const std::vector<Quantity>&)> apply;
};

/// Null if there is none. Operators go by their symbols; the sign is "-x".
const Function* find_function(std::string_view name);

/// Whether it gives a complex value from real arguments.
bool makes_complex(const Function& function);

/// Those that are called with brackets.
std::vector<std::string> function_names();

}  // namespace gumshoe::jobs
