#include "jobs/kinds/model/diagnosis/unit_label.hpp"

#include <charconv>
#include <cmath>
#include <numbers>
#include <string>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

struct Symbol {
  std::string_view spellings;
  UnitLabel unit;
  bool takes_prefix = false;
};

constexpr Dimension kLength = {1};
constexpr Dimension kMass = {0, 1};
constexpr Dimension kTime = {0, 0, 1};
constexpr Dimension kTemperature = {0, 0, 0, 0, 1};
constexpr Dimension kPressure = {-1, 1, -2};
constexpr Dimension kEnergy = {2, 1, -2};
constexpr double kDegree = std::numbers::pi / 180;

// clang-format off
constexpr auto kSymbols = std::to_array<Symbol>({
    {"m", {kLength}, true}, {"g", {kMass, 1e-3}, true}, {"s", {kTime}, true},
    {"A", {{0, 0, 0, 1}}, true}, {"K", {kTemperature}, true}, {"mol", {{0, 0, 0, 0, 0, 1}}, true},
    {"cd|lm", {{0, 0, 0, 0, 0, 0, 1}}, true}, {"lx", {{-2, 0, 0, 0, 0, 0, 1}}, true},
    {"rad|sr", {}, true}, {"Hz|Bq", {{0, 0, -1}}, true}, {"N", {{1, 1, -2}}, true},
    {"Pa", {kPressure}, true}, {"J", {kEnergy}, true}, {"W|VA|var", {{2, 1, -3}}, true},
    {"C", {{0, 0, 1, 1}}, true}, {"V", {{2, 1, -3, -1}}, true}, {"F", {{-2, -1, 4, 2}}, true},
    {"\u03A9|\u2126|Ohm|ohm", {{2, 1, -3, -2}}, true}, {"S", {{-2, -1, 3, 2}}, true},
    {"Wb", {{2, 1, -2, -1}}, true}, {"T", {{0, 1, -2, -1}}, true}, {"H", {{2, 1, -2, -2}}, true},
    {"Gy|Sv", {{2, 0, -2}}, true}, {"L|l", {{3}, 1e-3}, true}, {"bar", {kPressure, 1e5}, true},
    {"Torr|torr", {kPressure, 101325.0 / 760}, true}, {"eV", {kEnergy, 1.602176634e-19}, true},
    {"Wh", {kEnergy, 3600}, true}, {"Nm", {kEnergy}, true},
    {"min", {kTime, 60}}, {"h", {kTime, 3600}}, {"d|day", {kTime, 86400}}, {"t", {kMass, 1e3}},
    {"°C|℃|degC", {kTemperature}}, {"°F|degF", {kTemperature, 5.0 / 9}},
    {"°|º|deg|degree|degrees", {{}, kDegree}}, {"′|'|arcmin", {{}, kDegree / 60}},
    {"″|\"|arcsec", {{}, kDegree / 3600}}, {"gon", {{}, kDegree * 0.9}},
    {"%|percent", {{}, 1e-2}}, {"‰", {{}, 1e-3}}, {"ppm", {{}, 1e-6}}, {"ppb", {{}, 1e-9}},
    {"in|inch", {kLength, 0.0254}, true}, {"ft", {kLength, 0.3048}}, {"lb", {kMass, 0.45359237}},
    {"Å", {kLength, 1e-10}}, {"atm", {kPressure, 101325}}, {"mmHg", {kPressure, 133.322}},
    {"psi", {kPressure, 6894.757}}});

constexpr auto kUnitPrefixes = std::to_array<std::pair<std::string_view, double>>({
    {"a", 1e-18}, {"f", 1e-15}, {"p", 1e-12}, {"n", 1e-9}, {"u", 1e-6}, {"\u00B5", 1e-6},
    {"\u03BC", 1e-6}, {"m", 1e-3}, {"c", 1e-2}, {"d", 1e-1}, {"da", 1e1}, {"h", 1e2}, {"k", 1e3},
    {"M", 1e6}, {"G", 1e9}, {"T", 1e12}, {"P", 1e15}});
// clang-format on

std::optional<UnitLabel> symbol_of(std::string_view text) {
  for (const Symbol& symbol : kSymbols) {
    if (is_one_of(text, symbol.spellings)) return symbol.unit;
  }
  for (const auto& [prefix, factor] : kUnitPrefixes) {
    if (!text.starts_with(prefix)) continue;
    for (const Symbol& symbol : kSymbols) {
      if (symbol.takes_prefix && is_one_of(text.substr(prefix.size()), symbol.spellings)) {
        return {{symbol.unit.dimension, symbol.unit.scale * factor}};
      }
    }
  }
  return std::nullopt;
}

// With ^ before each raised exponent, and a space for each sign of a product.
std::string in_plain_signs(std::string_view label) {
  static constexpr std::array kRaised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = replace_all(replace_all(replace_all(label, "**", "^"), "⁻", "^-"), "−", "-");
  for (std::size_t digit = 0; digit < kRaised.size(); ++digit) {
    const std::string plain = std::to_string(digit);
    text = replace_all(text, kRaised[digit], "^" + plain);
  }
  for (const char* times : {"·", "⋅", "×", "*"}) text = replace_all(text, times, " ");
  return replace_all(text, "° ", "°");
}

// "m^3", "m3", "s-1", "10^-^6", "1e-6"
bool multiply_by(UnitLabel& unit, std::string_view factor, double sign) {
  const bool number = is_digit(factor[0]);
  const std::size_t end = factor.find_first_of(number ? "^" : "^-0123456789");
  const std::string_view base = factor.substr(0, end);
  const std::string exponent = end == kNowhere ? "1" : replace_all(factor.substr(end), "^", "");
  const auto whole = [](std::string_view text, double& value) {
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && stop == text.data() + text.size();
  };
  std::optional<UnitLabel> own = number ? UnitLabel() : symbol_of(base);
  double power = 0;
  if (base.empty() || !own || !whole(exponent, power) || (number && !whole(base, own->scale)))
    return false;
  unit.scale *= std::pow(own->scale, sign * power);
  for (std::size_t i = 0; i < unit.dimension.size(); ++i)
    unit.dimension[i] += sign * power * own->dimension[i];
  return true;
}

}  // namespace

std::optional<UnitLabel> read_unit_label(std::string_view label) {
  // Alone, these are as often degrees as coulombs and farads.
  if (trim(label).empty() || is_one_of(trim(label), "C|F")) return std::nullopt;
  const std::string text = in_plain_signs(label);
  UnitLabel unit;
  double sign = 1;  // all that follows a solidus divides
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t end = std::min(text.find_first_of(" /()", at), text.size());
    if (end > at && !multiply_by(unit, std::string_view(text).substr(at, end - at), sign))
      return std::nullopt;
    if (end < text.size() && text[end] == '/') sign = -1;
    // Brackets serve only to end a denominator.
    if (end + 1 < text.size() && text[end] == ')' && text[end + 1] != '/') return std::nullopt;
    at = end;
  }
  return std::isnormal(unit.scale) ? std::optional(unit) : std::nullopt;
}

}  // namespace gumshoe::jobs
