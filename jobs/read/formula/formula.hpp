#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/formula/functions.hpp"

namespace gumshoe::jobs {

/// A formula as a flat list of operations, so that no length of it can exhaust the stack.
class Formula {
 public:
  struct Name {
    std::string text;
    std::size_t column;
  };

  /// Throws InputError that gives the column.
  explicit Formula(std::string_view text);

  /// Each use of a name, `pi` included.
  [[nodiscard]] const std::vector<Name>& names() const { return names_; }
  /// `values` has one entry for each of names().
  [[nodiscard]] Quantity evaluate(const std::vector<Quantity>& values) const;
  /// Whether the last operation gives a number, where a condition gives true or false.
  [[nodiscard]] bool is_arithmetic() const;

 private:
  class Parser;

  // A call, a name or a number.
  struct Operation {
    const Function* function = nullptr;
    std::vector<std::size_t> arguments;  // earlier operations
    bool is_name = false;                // the next of names_
    double number = 0;
  };

  std::vector<Operation> operations_;
  std::vector<Name> names_;
};

}  // namespace gumshoe::jobs
