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
  if (name == "pow") return " Write a power as x^y.";
  const std::string near = suggestion(name, function_names());
  return near.empty() ? " For a product, write * before the bracket." : near;
}

}  // namespace

// Recursive descent, from the loosest binding to the tightest. Each rule returns the index of the
// operation that gives its value.
class Formula::Parser {
 public:
  Parser(std::string_view text, Formula& formula) : lexer_(text), formula_(&formula) {}

  void parse() {
    advance();
    either();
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
    if (accept("-")) return apply("-x", {nested(&Parser::signed_power)});
    if (accept("+")) return nested(&Parser::signed_power);
    const std::size_t base = operand();
    return accept("^") ? apply("^", {base, nested(&Parser::signed_power)}) : base;
  }

  std::size_t operand() {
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
    return add({find_function(symbol), std::move(arguments)});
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
  Formula* formula_;
  Token token_;
  std::size_t depth_ = 0;
};

Formula::Formula(std::string_view text) {
  Parser(text, *this).parse();
}

Quantity Formula::evaluate(const std::vector<Quantity>& values) const {
  std::vector<Quantity> results;
  results.reserve(operations_.size());
  std::vector<Quantity> arguments;
  std::size_t next_name = 0;
  for (const Operation& operation : operations_) {
    if (operation.function == nullptr) {
      results.push_back(operation.is_name ? values.at(next_name++) : Quantity(operation.number));
      continue;
    }
    arguments.clear();
    for (const std::size_t argument : operation.arguments) arguments.push_back(results[argument]);
    results.push_back(operation.function->apply(arguments));
  }
  return results.back();
}

bool Formula::is_arithmetic() const {
  const Function* last = operations_.back().function;
  return last != nullptr && last->gives == Function::Gives::number;
}

}  // namespace gumshoe::jobs
