#include "jobs/read/units/unit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "gumshoe/error.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kLongestUnit = 100;
constexpr std::array kRaised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

// With ^ before each raised exponent, and a space for each sign of a product.
std::string in_plain_signs(std::string_view label) {
  std::string text = replace_all(replace_all(tidy(label), "**", "^"), "−", "-");
  text = replace_all(text, "⁻", "^-\1");
  for (std::size_t digit = 0; digit < kRaised.size(); ++digit)
    text = replace_all(text, kRaised[digit], fmt::format("^{}\1", digit));
  text = replace_all(replace_all(text, "\1^", ""), "\1", "");
  for (const char* times : {"·", "⋅", "×", "*"}) text = replace_all(text, times, " ");
  return replace_all(replace_all(text, "° C", "°C"), "° F", "°F");
}

class UnitParser {
 public:
  UnitParser(std::string_view text, bool numbers)
      : text_(in_plain_signs(text)), rest_(text_), numbers_(numbers) {}

  std::optional<Unit> parse() {
    if (text_.size() > kLongestUnit) return std::nullopt;
    std::optional<Unit> unit = product();
    // As in 1/°C² and µm/(m·°C).
    if (unit && unit->dimension[kKelvin] < 0) unit->per_degree = degree_origin_;
    return unit && rest_.empty() && std::isnormal(unit->scale) ? unit : std::nullopt;
  }
  [[nodiscard]] const std::string& unknown_word() const { return unknown_; }

 private:
  bool accept(std::string_view sign) {
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  std::optional<double> number() {
    double value = 0;
    if (rest_.empty() || is_letter(rest_[0])) return std::nullopt;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  std::optional<Unit> product() {
    std::optional<Unit> unit;
    double sign = 1;
    bool awaited = true;
    while (!rest_.empty() && rest_[0] != ')') {
      if (accept(" ") || accept(".")) continue;
      if (accept("/")) {
        sign = -1;
        awaited = true;
        continue;
      }
      const std::optional<Unit> next = power();
      if (!next) return std::nullopt;
      unit = unit || sign < 0 ? combined(unit.value_or(Unit()), *next, sign) : next;
      awaited = false;
    }
    return awaited ? std::nullopt : unit;
  }

  // "m^3", "m3", "s-1", "Hz^(1/2)", "√Hz"
  std::optional<Unit> power() {
    const bool root = accept("√") || accept("sqrt");
    const std::optional<Unit> unit = base();
    const bool marked = accept("^");
    const bool bracket = marked && accept("(");
    std::optional<double> exponent = rest_.starts_with('.') ? std::nullopt : number();
    if (bracket && exponent && accept("/")) exponent = *exponent / number().value_or(NAN);
    if (!unit || (marked && !exponent) || (bracket && !accept(")"))) return std::nullopt;
    if (!root && !exponent) return unit;
    const double whole = exponent.value_or(1) / (root ? 2 : 1);
    return std::abs(whole) <= 30 ? std::optional(combined({}, *unit, whole)) : std::nullopt;
  }

  std::optional<Unit> base() {
    if (accept("(")) {
      const std::optional<Unit> unit = product();
      return accept(")") ? unit : std::nullopt;
    }
    if (!rest_.empty() && is_digit(rest_[0]))
      return numbers_ ? std::optional(Unit{.scale = number().value_or(NAN)}) : std::nullopt;
    // A digit belongs to the word in mmH2O, and is an exponent in m2.
    std::string_view word = rest_.substr(0, rest_.find_first_of(" ./()^-"));
    while (!word.empty() && is_digit(word.back())) word.remove_suffix(1);
    rest_.remove_prefix(word.size());
    const std::optional<Unit> unit = find_unit_symbol(word);
    if (!unit) unknown_ = word;
    if (unit && unit->origin != 0) degree_origin_ = unit->origin;
    return unit;
  }

  std::string text_;
  std::string_view rest_;
  bool numbers_;
  double degree_origin_ = 0;
  std::string unknown_;
};

std::string raised_power(double power) {
  if (power != std::round(power)) return fmt::format("^{:g}", power);
  std::string text;
  for (const char digit : fmt::format("{:.0f}", power)) text += kRaised.at(digit - '0');
  return power == 1 ? "" : text;
}

}  // namespace

Unit combined(const Unit& a, const Unit& b, double power) {
  Unit unit{.scale = a.scale * std::pow(b.scale, power),
            .angle = a.angle + power * b.angle,
            .cycles = a.cycles + power * b.cycles,
            .per_degree = std::max({a.per_degree, b.per_degree, power < 0 ? b.origin : 0})};
  for (std::size_t i = 0; i < unit.dimension.size(); ++i) {
    // Three cube roots make a whole power again.
    const double sum = a.dimension[i] + power * b.dimension[i];
    unit.dimension[i] = std::abs(sum - std::round(sum)) < 1e-9 ? std::round(sum) : sum;
  }
  return unit;
}

double unit_factor(const Unit& from, const Unit& to) {
  const double factor = from.scale / to.scale;
  const std::string digits = fmt::format("{:.11e}", factor);
  double rounded = factor;
  std::from_chars(digits.data(), digits.data() + digits.size(), rounded);
  return std::abs(rounded / factor - 1) < 2e-15 ? rounded : factor;
}

std::optional<Unit> find_unit(std::string_view text, bool numbers) {
  return UnitParser(text, numbers).parse();
}

Unit read_unit(std::string_view text) {
  UnitParser parser(text, true);
  if (const std::optional<Unit> unit = parser.parse()) return *unit;
  const std::string& word = parser.unknown_word();
  if (word.empty()) {
    throw InputError(fmt::format("{} cannot be read as a unit, such as mV, kg/m³ or J/(mol·K)",
                                 in_quotes(text)));
  }
  const std::string advice = unit_symbol_advice(word);
  throw InputError(fmt::format(
      "the unit {} is not known.{}", in_quotes(word),
      advice.empty() ? " Mind its case, and put a space or · between two symbols. A count or a "
                       "label of your own belongs in 'description'"
                     : advice));
}

std::string si_name(const Unit& unit) {
  if (unit.is_pure()) return unit.angle == 1 ? "rad" : "";
  if (unit.dimension == Dimension{0, 0, -1})
    return unit.angle == 1 ? "rad/s" : unit.cycles == 1 ? "Hz" : "1/s";
  for (const char* name :
       {"N", "Pa",   "J",   "W",   "C",   "V",   "F",    "Ω",   "S",   "Wb",  "T",
        "H", "Pa/V", "V/K", "Ω/K", "V/m", "N/m", "Pa·s", "Ω·m", "J/K", "W/K", "W/m²"}) {
    if (read_unit(name).dimension == unit.dimension) return name;
  }
  constexpr std::array kBaseUnits = {"m", "kg", "s", "A", "K", "mol", "cd"};
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const std::size_t i : {1, 5, 0, 2, 3, 4, 6}) {
    const double power = unit.dimension[i];
    if (power != 0)
      (power > 0 ? above : below).push_back(kBaseUnits.at(i) + raised_power(std::abs(power)));
  }
  std::string top = above.empty() ? "1" : join(above, "·");
  if (below.empty()) return top;
  return top + "/" + (below.size() > 1 ? "(" + join(below, "·") + ")" : below[0]);
}

}  // namespace gumshoe::jobs
