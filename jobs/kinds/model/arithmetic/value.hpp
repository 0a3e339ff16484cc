#pragma once

#include <optional>
#include <vector>

#include "jobs/read/formula/functions.hpp"

namespace gumshoe::jobs {

/// A real quantity, or a complex one as two real ones (JCGM 102, 6.4).
struct Value {
  Quantity re;
  std::optional<Quantity> im;
};

/// Throws InputError for a function that takes no complex argument.
Value apply_to_values(const Function& function, const std::vector<Value>& arguments);

/// factor·x + shift, which adds no node that would change nothing.
Value rescaled(Value x, double factor, double shift = 0);

}  // namespace gumshoe::jobs
