#pragma once

#include <cstddef>
#include <map>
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

  /// Throws InputError that gives the column. An `equation` may have one =, and stands for its left
  /// side less its right.
  explicit Formula(std::string_view text, bool equation = false);

  /// Each use of a name, `pi` included.
  [[nodiscard]] const std::vector<Name>& names() const { return names_; }
  /// `values` has one entry for each of names().
  [[nodiscard]] Quantity evaluate(const std::vector<Quantity>& values) const;
  /// The same over values of any type. `of_number(double)` makes one, and `apply(function,
  /// arguments, term)` combines some, where `term` is for quoted_term().
  template <class Value, class OfNumber, class Apply>
  Value fold(const std::vector<Value>& values, const OfNumber& of_number,
             const Apply& apply) const {
    // Only a comparison uses a term twice, so a long sum keeps few values alive.
    std::map<std::size_t, Value> alive;
    std::vector<std::size_t> uses(operations_.size());
    for (const Operation& operation : operations_) {
      for (const std::size_t argument : operation.arguments) ++uses[argument];
    }
    std::size_t next_name = 0;
    for (std::size_t term = 0; term < operations_.size(); ++term) {
      const Operation& operation = operations_[term];
      if (operation.function == nullptr) {
        alive.emplace(term,
                      operation.is_name ? values.at(next_name++) : of_number(operation.number));
        continue;
      }
      std::vector<Value> arguments;
      for (const std::size_t argument : operation.arguments) {
        arguments.push_back(alive.at(argument));
        if (--uses[argument] == 0) alive.erase(argument);
      }
      alive.emplace(term, apply(*operation.function, std::move(arguments), term));
    }
    return alive.at(operations_.size() - 1);
  }
  /// The text of one operation with its arguments, for a message.
  [[nodiscard]] std::string quoted_term(std::size_t term) const;
  [[nodiscard]] bool makes_complex() const;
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
    std::size_t first_column = 0;
    std::size_t end_column = 0;
  };

  std::string text_;
  std::vector<Operation> operations_;
  std::vector<Name> names_;
};

}  // namespace gumshoe::jobs
