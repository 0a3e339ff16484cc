#pragma once

#include <cstdint>

namespace gumshoe::engine {

/// What a node of a graph does. This is the one list of functions: each from `add` on is defined in
/// its own file under engine/functions/definitions/. No file or stream depends on the order.
// clang-format off
enum class Op : std::uint8_t {
  constant, input, linear, median, step, step_result,
  add, subtract, multiply, divide, power, negate,
  less, less_equal, equal, both, either, select,
  sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh,
  abs, hypot, minimum, maximum,
  end
};
// clang-format on

constexpr bool is_function(Op op) {
  return op >= Op::add;
}

}  // namespace gumshoe::engine
