#include "jobs/read/formula/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "gumshoe/error.hpp"

namespace gumshoe::jobs {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// Longer spellings come before their beginnings.
constexpr auto kSpellings = std::to_array<Spelling>(
    {{"**", "^"},    {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="},    {"+", "+"},
     {"-", "-"},     {"*", "*"},   {"/", "/"},   {"^", "^"},   {"<", "<"},      {">", ">"},
     {"(", "("},     {")", ")"},   {",", ","},   {"−", "-"},   {"–", "-"},      {"×", "*"},
     {"·", "*"},     {"⋅", "*"},   {"÷", "/"},   {"≤", "<="},  {"≥", ">="},     {"≠", "!="},
     {" ", " "},     {"\t", " "},  {"\n", " "},  {"\r", " "},  {"\u00a0", " "}, {"\u2009", " "},
     {"\u202f", " "}});

const Spelling* spelling_at(std::string_view text) {
  for (const Spelling& spelling : kSpellings) {
    if (text.starts_with(spelling.first)) return &spelling;
  }
  return nullptr;
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_keyword(std::string_view word) {
  return word == "and" || word == "or" || word == "not";
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    const bool foreign =
        static_cast<unsigned char>(c) >= 0x80 && spelling_at(text.substr(length)) == nullptr;
    if (!letter && !foreign && !(length > 0 && is_digit(c))) break;
  }
  return length;
}

std::string_view advice_for(char c) {
  switch (c) {
    case '=': return ": write the right-hand side alone, and == to compare";
    case '&': return ": write 'and'";
    case '|': return ": write 'or', or abs(x)";
    case '!': return ": write 'not'";
    case '[':
    case '{': return ": use round brackets";
    default: return "";
  }
}

}  // namespace

void refuse_at(std::size_t column, std::string_view problem) {
  throw InputError(fmt::format("column {} of the formula: {}", column, problem));
}

bool is_name(std::string_view text) {
  return !text.empty() && name_length(text) == text.size() && !is_keyword(text);
}

std::string_view Lexer::take(std::size_t bytes) {
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(bytes);
  column_ += std::count_if(taken.begin(), taken.end(),
                           [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; });
  return taken;
}

Token Lexer::next() {
  while (const Spelling* spelling = spelling_at(rest_)) {
    const std::size_t column = column_;
    take(spelling->first.size());
    if (spelling->second != " ") return {Token::Type::symbol, spelling->second, 0, column};
  }
  Token token{.column = column_};
  if (rest_.empty()) return token;
  if (equation_ && rest_[0] == '=') return {Token::Type::symbol, take(1), 0, token.column};
  if (const std::size_t length = name_length(rest_); length > 0) {
    token.text = take(length);
    token.type = is_keyword(token.text) ? Token::Type::symbol : Token::Type::name;
    return token;
  }
  const auto [end, error] =
      std::from_chars(rest_.data(), rest_.data() + rest_.size(), token.number);
  if (error == std::errc::result_out_of_range) refuse_at(column_, "the number is out of range");
  if (error != std::errc()) {
    refuse_at(column_, fmt::format("'{}' has no meaning here{}", rest_[0], advice_for(rest_[0])));
  }
  token.type = Token::Type::number;
  token.text = take(static_cast<std::size_t>(end - rest_.data()));
  return token;
}

}  // namespace gumshoe::jobs
