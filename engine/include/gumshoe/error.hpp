#pragma once

#include <stdexcept>

namespace gumshoe {

/// What the caller supplied breaks a rule. The message says where, which input, what value and
/// what rule: "input 'rho': half_width is -0.1, but it must not be negative".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input was sound but the run did not finish: a failed write, an interruption.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gumshoe
