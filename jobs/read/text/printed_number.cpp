#include "jobs/read/text/printed_number.hpp"

#include <charconv>
#include <limits>
#include <string>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool take_minus(std::string_view& text) {
  return !take(text, "+") && (take(text, "-") || take(text, "\u2212"));
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

struct Decimal {
  std::string digits;  // without the point
  int places = 0;
};

std::optional<Decimal> take_decimal(std::string_view& text) {
  Decimal decimal{std::string(take_digits(text))};
  if (take(text, ".")) {
    const std::string_view fraction = take_digits(text);
    decimal.digits += fraction;
    decimal.places = static_cast<int>(fraction.size());
  }
  if (decimal.digits.empty()) return std::nullopt;
  return decimal;
}

// These two return false only if the part is there and malformed.
bool take_bracket(std::string_view& text, std::optional<Decimal>& bracket) {
  if (!take(text, "(") && !take(text, " (")) return true;
  bracket = take_decimal(text);
  return bracket && take(text, ")");
}

bool take_exponent(std::string_view& text, int& exponent) {
  if (!take(text, "e") && !take(text, "E")) return true;
  const bool negative = take_minus(text);
  const std::string_view digits = take_digits(text);
  if (digits.empty() || digits.size() > 4) return false;
  std::from_chars(digits.data(), digits.data() + digits.size(), exponent);
  if (negative) exponent = -exponent;
  return true;
}

// Scaling in the text rounds once, so 67e-3 has the same bits as 0.067.
std::optional<double> scaled(const std::string& digits, int exponent) {
  const std::string text = digits + 'e' + std::to_string(exponent);
  double value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) {
    return std::nullopt;
  }
  return value;
}

}  // namespace

double power_of_ten(int exponent) {
  return scaled("1", exponent).value_or(exponent < 0 ? 0 : kInfinity);
}

std::optional<PrintedNumber> parse_printed_number(std::string_view text) {
  constexpr std::size_t kLongest = 1000;
  text = trim(text);
  if (text.size() > kLongest) return std::nullopt;
  const double sign = take_minus(text) ? -1 : 1;
  if (is_one_of(lower_case(text), "inf|inf.|infinity|infinite|\u221E")) {
    return PrintedNumber{sign * kInfinity};
  }

  const std::optional<Decimal> mantissa = take_decimal(text);
  std::optional<Decimal> bracket;
  int exponent = 0;
  if (!mantissa || !take_bracket(text, bracket) || !take_exponent(text, exponent)) {
    return std::nullopt;
  }
  if (!bracket && !take_bracket(text, bracket)) return std::nullopt;
  const int last_place = exponent - mantissa->places;
  const std::optional<double> magnitude = scaled(mantissa->digits, last_place);
  if (!magnitude || !text.empty()) return std::nullopt;

  PrintedNumber number{sign * *magnitude, power_of_ten(last_place)};
  if (number.last_digit == kInfinity) return std::nullopt;
  if (bracket) {
    // 12.3(1.2) gives the uncertainty itself, and 12.3(12) its digits (JCGM 100, 7.2.2).
    const int place = bracket->places > 0 ? exponent - bracket->places : last_place;
    number.concise_u = scaled(bracket->digits, place);
    if (!number.concise_u) return std::nullopt;
  }
  return number;
}

}  // namespace gumshoe::jobs
