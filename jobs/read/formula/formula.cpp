#include "jobs/read/formula/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "jobs/read/formula/lexer.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostOperations = 2'000'000;

using Symbols = std::initializer_list<std::string_view>;

bool is_one_of(std::string_view text, Symbols symbols) {
  return std::find(symbols.begin(), symbols.end(), text) != symbols.end();
}

bool is_comparison(std::string_view text) {
  return is_one_of(text, {"<", "<=", ">", ">=", "==", "!="});
}

std::string function_advice(std::string_view name) {
  if (name == "ln") return " The natural logarithm is 'log'.";
  if (name == "angle" || name == "phase") return " The angle of a complex number is 'arg'.";
  if (name == "pow") return " Write a power as x^y.";
  const std::string near = suggestion(name, function_names());
  return near.empty() ? " For a product, write * before the bracket." : near;
}

}  // namespace

// Recursive descent, from the loosest binding to the tightest. Each rule returns the index of the
// operation that gives its value.
class Formula::Parser {
 public:
  Parser(std::string_view text, bool equation, Formula& formula)
      : lexer_(text, equation), equation_(equation), formula_(&formula) {}

  void parse() {
    advance();
    const std::size_t left = equation_ ? sum() : either();
    if (equation_ && (accept("=") || accept("=="))) apply("-", {left, sum()});
    if (token_.type != Token::Type::end) unexpected("an operator");
  }

 private:
  using Rule = std::size_t (Parser::*)();

  std::size_t either() { return chain({"or"}, &Parser::both); }
  std::size_t both() { return chain({"and"}, &Parser::negation); }
  std::size_t negation() {
    return accept("not") ? apply("not", {nested(&Parser::negation)}) : comparison();
  }

  // a < x < b means a < x and x < b.
  std::size_t comparison() {
    std::size_t left = sum();
    std::size_t all = left;
    for (bool first = true; is_comparison(token_.text); first = false) {
      const std::string_view symbol = advance().text;
      const std::size_t right = sum();
      const std::size_t holds = apply(symbol, {left, right});
      all = first ? holds : apply("and", {all, holds});
      left = right;
    }
    return all;
  }

  std::size_t sum() { return chain({"+", "-"}, &Parser::product); }
  std::size_t product() { return chain({"*", "/"}, &Parser::signed_power); }

  std::size_t signed_power() {
    const std::size_t column = token_.column;
    if (accept("-")) return spanning(column, apply("-x", {nested(&Parser::signed_power)}));
    if (accept("+")) return nested(&Parser::signed_power);
    const std::size_t base = operand();
    return accept("^") ? apply("^", {base, nested(&Parser::signed_power)}) : base;
  }

  std::size_t operand() {
    const std::size_t column = token_.column;
    return spanning(column, bare_operand());
  }

  // Makes an operation's text reach from `column` to the next token.
  std::size_t spanning(std::size_t column, std::size_t index) {
    formula_->operations_[index].first_column = column;
    formula_->operations_[index].end_column = token_.column;
    return index;
  }

  std::size_t bare_operand() {
    if (token_.type == Token::Type::number) return add({.number = advance().number});
    if (token_.type == Token::Type::name) {
      const Token name = advance();
      if (accept("(")) return call(name);
      formula_->names_.push_back({std::string(name.text), name.column});
      return add({.is_name = true});
    }
    if (!accept("(")) unexpected("a number, a name or '('");
    const std::size_t inner = nested(&Parser::either);
    if (!accept(")")) unexpected("an operator or ')'");
    return inner;
  }

  std::size_t call(const Token& name) {
    const Function* function = find_function(name.text);
    if (function == nullptr) {
      refuse_at(name.column,
                fmt::format("unknown function '{}'.{}", name.text, function_advice(name.text)));
    }
    std::vector<std::size_t> arguments;
    if (token_.text != ")") {
      do {
        arguments.push_back(nested(&Parser::either));
      } while (accept(","));
    }
    if (!accept(")")) unexpected("an operator, ',' or ')'");
    const std::size_t needed = function->arguments;
    if (arguments.size() < needed || (arguments.size() > needed && !function->or_more)) {
      refuse_at(name.column, fmt::format("'{}' takes {}{} argument{}, not {}", name.text,
                                         function->or_more ? "at least " : "", needed,
                                         needed == 1 ? "" : "s", arguments.size()));
    }
    return add({function, std::move(arguments)});
  }

  std::size_t chain(Symbols symbols, Rule term) {
    std::size_t left = (this->*term)();
    while (is_one_of(token_.text, symbols)) {
      const std::string_view symbol = advance().text;
      left = apply(symbol, {left, (this->*term)()});
    }
    return left;
  }

  std::size_t nested(Rule rule) {
    if (++depth_ > limits::kFormulaNesting) {
      refuse_at(token_.column,
                fmt::format("nested more than {} deep, the limit", limits::kFormulaNesting));
    }
    const std::size_t result = (this->*rule)();
    --depth_;
    return result;
  }

  std::size_t apply(std::string_view symbol, std::vector<std::size_t> arguments) {
    const std::size_t column = formula_->operations_[arguments[0]].first_column;
    return spanning(column, add({find_function(symbol), std::move(arguments)}));
  }

  std::size_t add(Operation operation) {
    if (formula_->operations_.size() >= kMostOperations) {
      refuse_at(token_.column, fmt::format("more than {} terms, the limit", kMostOperations));
    }
    formula_->operations_.push_back(std::move(operation));
    return formula_->operations_.size() - 1;
  }

  Token advance() {
    const Token current = token_;
    token_ = lexer_.next();
    return current;
  }

  bool accept(std::string_view symbol) {
    if (token_.text != symbol) return false;
    advance();
    return true;
  }

  [[noreturn]] void unexpected(std::string_view expected) const {
    if (token_.type == Token::Type::end) {
      refuse_at(token_.column, fmt::format("it ends where {} should follow", expected));
    }
    refuse_at(token_.column,
              fmt::format("expected {}, but found '{}'{}", expected, token_.text.substr(0, 60),
                          token_.text == "," ? " (numbers take a decimal point)" : ""));
  }

  Lexer lexer_;
  bool equation_;
  Formula* formula_;
  Token token_;
  std::size_t depth_ = 0;
};

Formula::Formula(std::string_view text, bool equation) : text_(text) {
  Parser(text, equation, *this).parse();
}

Quantity Formula::evaluate(const std::vector<Quantity>& values) const {
  return fold(
      values, [](double number) { return Quantity(number); },
      [](const Function& function, const std::vector<Quantity>& arguments, std::size_t /*term*/) {
        return function.apply(arguments);
      });
}

std::string Formula::quoted_term(std::size_t term) const {
  constexpr std::size_t kLongest = 56;
  const Operation& operation = operations_.at(term);
  // The end of a long sum is where its last operation is.
  const bool cut = operation.end_column - operation.first_column > kLongest;
  const std::size_t first = cut ? operation.end_column - kLongest : operation.first_column;
  std::string part = cut ? "…" : "";
  std::string_view rest = text_;
  for (std::size_t column = 1; column < operation.end_column && !rest.empty(); ++column) {
    const std::string_view character = take_character(rest).bytes;
    if (column >= first) part += character;
  }
  return "'" + tidy(part) + "'";
}

bool Formula::makes_complex() const {
  return std::ranges::any_of(operations_, [](const Operation& operation) {
    return operation.function != nullptr && jobs::makes_complex(*operation.function);
  });
}

bool Formula::is_arithmetic() const {
  const Function* last = operations_.back().function;
  return last != nullptr && last->gives == Function::Gives::number;
}

}  // namespace gumshoe::jobs
