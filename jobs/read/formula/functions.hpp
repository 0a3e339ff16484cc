#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "gumshoe/quantity.hpp"

namespace gumshoe::jobs {

/// A function or an operator of the formula language.
struct Function {
  std::string_view name;
  std::size_t arguments;
  bool or_more;
  Quantity (*apply)(const std::vector<Quantity>&);
};

/// Null if there is none. Operators go by their symbols; the sign is "negate-".
const Function* find_function(std::string_view name);

/// Those that are called with brackets.
std::vector<std::string> function_names();

}  // namespace gumshoe::jobs
