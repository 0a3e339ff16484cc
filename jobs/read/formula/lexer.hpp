#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gumshoe::jobs {

struct Token {
  enum class Type { number, name, symbol, end };
  Type type = Type::end;
  std::string_view text;  ///< a symbol in its ASCII form
  double number = 0;
  std::size_t column = 0;  ///< in characters, from 1
};

/// Splits a formula, which must be valid UTF-8 and outlive the tokens. Throws InputError.
class Lexer {
 public:
  explicit Lexer(std::string_view formula, bool equation = false)
      : rest_(formula), equation_(equation) {}
  Token next();

 private:
  std::string_view take(std::size_t bytes);

  std::string_view rest_;
  bool equation_;  // then = is a symbol
  std::size_t column_ = 1;
};

/// Throws InputError: "column 7 of the formula: PROBLEM".
[[noreturn]] void refuse_at(std::size_t column, std::string_view problem);

/// Whether a formula can refer to a quantity that is called so.
bool is_name(std::string_view text);

}  // namespace gumshoe::jobs
