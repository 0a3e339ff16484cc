#include "jobs/read/table/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>
#include <string>
#include <utility>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::string_view kPrefixable =
    "V|A|Ohm|W|VA|var|Wh|F|H|S|T|Wb|C|J|N|Nm|Pa|bar|Hz|s|m|g|K|mol|L|l|Bq|Ci|Gy|Sv|rad|sr|cd|lm|lx|"
    "dB|eV|Torr|Gal|St|kat";
constexpr std::array<std::pair<char, int>, 12> kPrefixes{{{'a', -18},
                                                          {'f', -15},
                                                          {'p', -12},
                                                          {'n', -9},
                                                          {'u', -6},
                                                          {'m', -3},
                                                          {'c', -2},
                                                          {'d', -1},
                                                          {'h', 2},
                                                          {'k', 3},
                                                          {'M', 6},
                                                          {'G', 9}}};

// Units that are a multiple of another (SI Brochure, 9th edition, table 8), and other spellings.
struct Multiple {
  std::string_view names;
  std::string_view base;
  int power;
  Scale scale;
};
constexpr double kDegree = std::numbers::pi / 180;
constexpr auto kMultiples = std::to_array<Multiple>({{"°C|degC|\u2103|ºC", "K", 1, {}},
                                                     {"bar", "Pa", 1, {5}},
                                                     {"L|l", "m", 3, {-3}},
                                                     {"min", "s", 1, {0, 60}},
                                                     {"h", "s", 1, {0, 3600}},
                                                     {"day|days", "s", 1, {0, 86400}},
                                                     {"°|deg", "rad", 1, {0, kDegree}},
                                                     {"arcmin|′", "rad", 1, {0, kDegree / 60}},
                                                     {"arcsec|″", "rad", 1, {0, kDegree / 3600}},
                                                     {"volt|volts", "V", 1, {}},
                                                     {"millivolt|millivolts", "V", 1, {-3}},
                                                     {"microvolt|microvolts", "V", 1, {-6}},
                                                     {"gram|grams", "g", 1, {}},
                                                     {"milligram|milligrams", "g", 1, {-3}},
                                                     {"microgram|micrograms", "g", 1, {-6}},
                                                     {"kelvin", "K", 1, {}},
                                                     {"millikelvin", "K", 1, {-3}}});

struct Unit {
  std::map<std::string, int> powers;  // a power of 0 is kept: mg/kg is not µV/V
  Scale scale;

  [[nodiscard]] std::map<std::string, int> dimension() const {
    std::map<std::string, int> left = powers;
    std::erase_if(left, [](const auto& entry) { return entry.second == 0; });
    return left;
  }
};

std::string spelling(std::string_view unit) {
  std::string text(trim(unit));
  if (std::ranges::all_of(text, is_ascii)) return replace_all(text, "ohm", "Ohm");
  constexpr auto kPlain = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"\u00B5", "u"}, {"\u03BC", "u"}, {"\u03A9", "Ohm"}, {"\u2126", "Ohm"}, {"ohm", "Ohm"},
       {"·", " "},      {"\u22C5", " "}, {"° C", "°C"},     {"⁻", "^-"},       {"⁰", "^0"},
       {"¹", "^1"},     {"²", "^2"},     {"³", "^3"},       {"⁴", "^4"},       {"⁵", "^5"},
       {"⁶", "^6"},     {"⁷", "^7"},     {"⁸", "^8"},       {"⁹", "^9"},       {"-^", "-"},
       {"^-1^", "^-1"}, {"^1^", "^1"}});
  // The Russian symbols.
  constexpr auto kRussian =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"моль", "mol"},
                                                                    {"мк", "u"},
                                                                    {"Ом", "Ohm"},
                                                                    {"Па", "Pa"},
                                                                    {"Гц", "Hz"},
                                                                    {"Вт", "W"},
                                                                    {"Бк", "Bq"},
                                                                    {"В", "V"},
                                                                    {"А", "A"},
                                                                    {"К", "K"},
                                                                    {"М", "M"},
                                                                    {"м", "m"},
                                                                    {"н", "n"},
                                                                    {"к", "k"},
                                                                    {"г", "g"}});
  for (const auto& [typed, plain] : kRussian) text = replace_all(text, typed, plain);
  for (const auto& [typed, plain] : kPlain) text = replace_all(text, typed, plain);
  return plain_signs(text);
}

std::optional<Unit> plain_symbol(std::string_view text) {
  for (const Multiple& multiple : kMultiples) {
    if (!is_one_of(text, multiple.names)) continue;
    return Unit{{{std::string(multiple.base), multiple.power}}, multiple.scale};
  }
  if (is_one_of(text, kPrefixable)) return Unit{{{std::string(text), 1}}};
  return std::nullopt;
}

std::optional<Unit> symbol(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (std::optional<Unit> unit = plain_symbol(text)) return unit;
  const std::string lowered = lower_case(text);
  if (is_one_of(lowered, "%|percent|prozent|pct")) return Unit{{}, {-2}};
  if (text == "‰") return Unit{{}, {-3}};
  if (lowered == "ppm") return Unit{{}, {-6}};
  if (lowered == "ppb") return Unit{{}, {-9}};
  // These are words or symbols far more often than they are units.
  if (is_one_of(text, "as|am|al|dl|cl|dT|dV|dF|dA|dS|dH|dC|uC|pH")) {
    return std::nullopt;
  }
  for (const auto& [prefix, exponent] : kPrefixes) {
    if (text.front() != prefix || !is_one_of(text.substr(1), kPrefixable)) continue;
    std::optional<Unit> unit = plain_symbol(text.substr(1));
    if (unit) unit->scale.exponent += exponent;
    return unit;
  }
  return std::nullopt;
}

std::optional<int> take_power(std::string_view& text) {
  std::string_view rest = text.substr(text.starts_with('^') ? 1 : 0);
  signed char power = 0;
  const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), power);
  if (error != std::errc{}) return std::nullopt;
  text = rest.substr(static_cast<std::size_t>(stop - rest.data()));
  return power;
}

// Removes a leading "x 10^-6" or "1e-6".
std::optional<int> take_power_of_ten(std::string_view& text) {
  std::string_view rest = text;
  for (const std::string_view times : {"1x", "1 x", "x", "*"}) {
    if (rest.starts_with(times)) rest = trim(rest.substr(times.size()));
  }
  if (!is_one_of(rest.substr(0, 3), "10^|10-|1e-|1E-")) return std::nullopt;
  rest.remove_prefix(2);
  const std::optional<int> power = take_power(rest);
  if (power) text = trim(rest);
  return power;
}

std::optional<Unit> parse_unit(std::string_view typed) {
  constexpr std::size_t kLongest = 32;
  if (typed.empty() || typed.size() > kLongest) return std::nullopt;
  const std::string spelt = spelling(typed);
  std::string_view text = spelt;
  Unit unit;
  const std::optional<int> ten = take_power_of_ten(text);
  if (!ten && text.empty()) return std::nullopt;
  unit.scale.exponent = ten.value_or(0);
  int sign = 1;
  if (text.starts_with("1/")) {
    sign = -1;
    text.remove_prefix(2);
    if (text.empty()) return std::nullopt;
  }
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(" /*.^-0123456789"), text.size());
    const std::optional<Unit> factor = symbol(text.substr(0, end));
    if (!factor) return std::nullopt;
    const bool is_length = text.substr(0, end).ends_with('m');
    text.remove_prefix(end);
    // S1, K5 and L2 are names. Only lengths and times are commonly typed as m3 or s2.
    const bool bare = !text.empty() && is_digit(text.front());
    if (bare && !is_length && !(sign < 0 && factor->powers.contains("s"))) {
      return std::nullopt;
    }
    const int power = sign * take_power(text).value_or(1);
    if (power == 0 || std::abs(power) > 4) return std::nullopt;
    for (const auto& [base, own] : factor->powers) unit.powers[base] += own * power;
    unit.scale.exponent += factor->scale.exponent * power;
    unit.scale.factor *= std::pow(factor->scale.factor, power);
    const std::size_t next = text.find_first_not_of(" /*.");
    if (next == 0 || (next == kNowhere && !text.empty())) return std::nullopt;
    if (text.substr(0, next).find('/') != kNowhere) sign = -1;
    text.remove_prefix(std::min(next, text.size()));
  }
  return unit;
}

}  // namespace

double Scale::of(double number) const {
  if (exponent == 0 || !std::isfinite(number)) return number * factor;
  const std::string text = fmt::format("{}", number);
  const std::size_t e = text.find('e');
  const int own = e == kNowhere ? 0 : std::stoi(text.substr(e + 1));
  const std::optional<PrintedNumber> shifted =
      parse_printed_number(fmt::format("{}e{}", text.substr(0, e), own + exponent));
  return factor * (shifted ? shifted->value : number * power_of_ten(exponent));
}

bool is_known_unit(std::string_view text) {
  return parse_unit(text).has_value();
}

bool is_relative_unit(std::string_view unit) {
  const std::optional<Unit> parsed = parse_unit(unit);
  return parsed && parsed->dimension().empty();
}

std::optional<Scale> unit_scale(std::string_view from, std::string_view to) {
  if (from == to || replace_all(spelling(from), " ", "") == replace_all(spelling(to), " ", "")) {
    return Scale{};
  }
  const std::optional<Unit> source = from.empty() ? Unit{} : parse_unit(from);
  const std::optional<Unit> target = to.empty() ? Unit{} : parse_unit(to);
  if (!source || !target || source->dimension() != target->dimension()) return std::nullopt;
  return Scale{source->scale.exponent - target->scale.exponent,
               source->scale.factor / target->scale.factor};
}

bool are_like_quotients(std::string_view a, std::string_view b) {
  const std::optional<Unit> first = parse_unit(a);
  const std::optional<Unit> second = parse_unit(b);
  return first && second && !first->powers.empty() && first->powers == second->powers;
}

bool differ_in_zero(std::string_view a, std::string_view b) {
  return is_one_of(spelling(a), kMultiples[0].names) != is_one_of(spelling(b), kMultiples[0].names);
}

std::optional<int> unit_exponent(std::string_view from, std::string_view to) {
  const std::optional<Scale> scale = unit_scale(from, to);
  if (!scale || scale->factor != 1 || differ_in_zero(from, to)) return std::nullopt;
  // Beside a value in mg/g, "%" may be a hundredth of one or a hundredth of the value.
  if (scale->exponent != 0 && is_relative_unit(from) && !are_like_quotients(from, to)) {
    return std::nullopt;
  }
  return scale->exponent;
}

std::string_view without_prefix(std::string_view unit) {
  const std::string text = spelling(unit);
  if (plain_symbol(text) || !symbol(text) || is_relative_unit(unit)) return {};
  return unit.substr(is_ascii(unit.front()) ? 1 : 2);
}

}  // namespace gumshoe::jobs
