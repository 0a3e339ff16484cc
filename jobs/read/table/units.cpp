#include "jobs/read/table/units.hpp"

#include <array>
#include <charconv>
#include <string>
#include <utility>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::string_view kBaseUnits =
    "V|A|Ohm|W|VA|var|Wh|F|H|S|T|C|J|N|Pa|bar|Hz|s|m|g|K|mol|L|l|Bq|Gy|Sv|rad|cd|lm|lx|dB|eV";
constexpr std::array<std::pair<char, int>, 11> kPrefixes{{{'a', -18},
                                                          {'f', -15},
                                                          {'p', -12},
                                                          {'n', -9},
                                                          {'u', -6},
                                                          {'m', -3},
                                                          {'c', -2},
                                                          {'h', 2},
                                                          {'k', 3},
                                                          {'M', 6},
                                                          {'G', 9}}};

struct Unit {
  std::string base;  // empty for a pure number
  int exponent = 0;
};

std::string spelling(std::string_view unit) {
  std::string text = plain_signs(replace_all(unit, " ", ""));
  for (const char* micro : {"\u00B5", "\u03BC"}) text = replace_all(text, micro, "u");
  for (const char* ohm : {"\u03A9", "\u2126", "ohm"}) text = replace_all(text, ohm, "Ohm");
  return text;
}

std::optional<Unit> prefixed_unit(std::string_view text) {
  if (is_one_of(text, kBaseUnits) || text == "°C") return Unit{std::string(text)};
  for (const auto& [prefix, exponent] : kPrefixes) {
    if (text.starts_with(prefix) && is_one_of(text.substr(1), kBaseUnits)) {
      return Unit{std::string(text.substr(1)), exponent};
    }
  }
  return std::nullopt;
}

std::optional<Unit> pure_number(std::string_view text) {
  if (is_one_of(text, "%|percent")) return Unit{"", -2};
  if (text == "ppm") return Unit{"", -6};
  if (text == "ppb") return Unit{"", -9};
  if (text.starts_with('x')) text.remove_prefix(1);
  for (const std::string_view start : {"10^-", "10-", "1e-"}) {
    if (!text.starts_with(start)) continue;
    unsigned char power = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + start.size(), end, power);
    if (stop == end && error == std::errc{}) return Unit{"", -power};
  }
  return std::nullopt;
}

std::optional<Unit> parse_unit(std::string_view unit) {
  const std::string text = spelling(unit);
  if (std::optional<Unit> number = pure_number(lower_case(text))) return number;
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) return prefixed_unit(text);
  const std::optional<Unit> above = prefixed_unit(text.substr(0, slash));
  const std::optional<Unit> below = prefixed_unit(text.substr(slash + 1));
  if (!above || !below) return std::nullopt;
  return Unit{above->base == below->base ? "" : above->base + '/' + below->base,
              above->exponent - below->exponent};
}

}  // namespace

bool is_known_unit(std::string_view text) {
  return parse_unit(text).has_value();
}

bool is_relative_unit(std::string_view unit) {
  const std::optional<Unit> parsed = parse_unit(unit);
  return parsed && parsed->base.empty();
}

std::optional<int> unit_exponent(std::string_view from, std::string_view to) {
  if (spelling(from) == spelling(to)) return 0;
  const std::optional<Unit> source = parse_unit(from);
  const std::optional<Unit> target = parse_unit(to);
  if (!source || !target || source->base != target->base) return std::nullopt;
  // Beside a value in mg/g, "%" may be a hundredth of one or a hundredth of the value.
  if (source->base.empty() && source->exponent != target->exponent) return std::nullopt;
  return source->exponent - target->exponent;
}

}  // namespace gumshoe::jobs
