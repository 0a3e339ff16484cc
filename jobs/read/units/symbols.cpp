#include <algorithm>
#include <cmath>

#include "jobs/read/text/text.hpp"
#include "jobs/read/units/unit.hpp"

namespace gumshoe::jobs {
namespace {

struct DatabaseRow {
  std::string_view spelling;
  bool is_name;
  std::array<int, 8> powers;  // of the base units, and of the radian
  double scale;
  double origin;
};

constexpr DatabaseRow kDatabase[] = {
#include "generated/udunits.inc"
};

// What the database lacks, reads otherwise than a laboratory does, or has from before the SI of
// 2019.
struct OwnSymbol {
  std::string_view spellings;
  double factor;
  std::string_view unit;  // of the database
  double cycles = 0;
};

// clang-format off
constexpr auto kOwnSymbols = std::to_array<OwnSymbol>({
    {"deg|º|degree|degrees", 1, "°"}, {"gon", 0.9, "°"}, {"’", 1, "′"}, {"”|''", 1, "″"},
    {"‰", 0.1, "%"}, {"%RH|%rh", 1, "%"}, {"digit|digits", 1, "count"},
    {"Hz|hertz|rps|cps", 1, "Bq", 1}, {"rpm", 1.0 / 60, "Bq", 1},
    {"r|rev|revolution|revolutions|cycle|cycles|turn|turns", 1, "count", 1},
    {"Nm", 1, "J"}, {"Wh", 3600, "J"}, {"Ah", 3600, "C"}, {"var", 1, "W"}, {"Ohm", 1, "ohm"},
    {"Torr|torr", 101325.0 / 760, "Pa"}, {"mmH2O", 9.80665, "Pa"}, {"inH2O", 249.08891, "Pa"},
    {"eV|electronvolt", 1.602176634e-19, "J"}, {"e", 1.602176634e-19, "C"},
    {"u|Da", 1.66053906892e-27, "kg"}, {"Sv", 1, "Gy"}, {"Gal", 1, "gal"}, {"G", 1e-4, "T"},
    {"P", 1, "poise"}, {"thou", 1e-3, "in"}, {"ct", 0.2, "g"}, {"ºC|degC", 1, "°C"},
    {"ºF|degF", 1, "°F"}});

constexpr auto kAmbiguous = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"a", "It may be a year or an are: write yr, or 100 m²."},
    {"gal|gallon|gallons|pt|pint|pints", "Write L, US_liquid_gallon or UK_liquid_gallon; Gal is the galileo."},
    {"oz|ounce|ounces", "Write avoirdupois_ounce, troy_ounce or US_fluid_ounce."},
    {"ton|tons", "Write t, short_ton or long_ton."},
    {"cal|kcal|calorie|calories", "Write J, IT_calorie or thermochemical_calorie."},
    {"mil|mils", "Write thou, or mrad."},
    {"ppt", "Write ‰, or 1e-12."},
    {"grade|grad", "Write gon."},
    {"pH", "Leave the unit of a pH out; a picohenry is 1e-12 H."},
    {"ph|nt|kt", "Write the unit's name in full."}});

// With any prefix on any symbol, mph would be a milliphot.
constexpr std::string_view kTakePrefixes =
    "m|g|s|A|K|mol|cd|rad|sr|Hz|N|Pa|J|W|C|V|F|\u03A9|\u2126|ohm|Ohm|S|Wb|T|H|lm|lx|kat|Bq|Gy|Sv|L|l|"
    "bar|eV|Da|Torr|torr|Wh|Ah|VA|var|Nm|Gal|G|P|St|Ci|R|rem|in|gon|gf|M";

struct Prefix {
  std::string_view symbols;
  std::string_view name;
  double factor;
};

constexpr auto kSiPrefixes = std::to_array<Prefix>({
    {"a", "atto", 1e-18}, {"f", "femto", 1e-15}, {"p", "pico", 1e-12}, {"n", "nano", 1e-9},
    {"u|\u00B5|\u03BC", "micro", 1e-6}, {"m", "milli", 1e-3}, {"c", "centi", 1e-2},
    {"d", "deci", 1e-1}, {"da", "deca", 1e1}, {"h", "hecto", 1e2}, {"k", "kilo", 1e3},
    {"M", "mega", 1e6}, {"G", "giga", 1e9}, {"T", "tera", 1e12}, {"P", "peta", 1e15},
    {"E", "exa", 1e18}});
// clang-format on

// A name is found in any case.
std::optional<Unit> in_database(std::string_view word) {
  const auto* row = std::ranges::find(kDatabase, word, &DatabaseRow::spelling);
  if (row == std::end(kDatabase) && word.size() > 2) {
    row = std::ranges::find_if(kDatabase, [&, lower = lower_case(word)](const DatabaseRow& one) {
      return one.is_name && one.spelling.size() == word.size() && lower_case(one.spelling) == lower;
    });
  }
  if (row == std::end(kDatabase)) return std::nullopt;
  Unit unit{.scale = row->scale, .angle = row->powers.back() * 1.0, .origin = row->origin};
  std::copy_n(row->powers.begin(), unit.dimension.size(), unit.dimension.begin());
  return unit;
}

std::optional<Unit> unprefixed(std::string_view word) {
  if (word == "M") return Unit{{-3, 0, 0, 0, 0, 1}, 1e3};
  if (is_one_of(word, "dB|dBm")) return Unit{.level = true};
  for (const OwnSymbol& own : kOwnSymbols) {
    if (!is_one_of(word, own.spellings)) continue;
    Unit unit = in_database(own.unit).value_or(Unit{.scale = NAN});
    unit.scale *= own.factor;
    unit.cycles = own.cycles;
    return unit;
  }
  return in_database(word);
}

std::optional<Unit> prefixed(std::string_view word) {
  for (const Prefix& prefix : kSiPrefixes) {
    std::optional<Unit> unit;
    if (word.starts_with(prefix.name)) unit = unprefixed(word.substr(prefix.name.size()));
    for (std::size_t length = 1; length <= 2 && length < word.size() && !unit; ++length) {
      if (is_one_of(word.substr(0, length), prefix.symbols) &&
          is_one_of(word.substr(length), kTakePrefixes))
        unit = unprefixed(word.substr(length));
    }
    if (!unit || unit->origin != 0) continue;
    unit->scale *= prefix.factor;
    return unit;
  }
  return std::nullopt;
}

}  // namespace

std::string unit_symbol_advice(std::string_view word) {
  for (const auto& [spellings, advice] : kAmbiguous) {
    if (is_one_of(word, spellings)) return " It has several meanings. " + std::string(advice);
  }
  return "";
}

std::optional<Unit> find_unit_symbol(std::string_view word) {
  for (const std::string_view delta : {"Δ", "∆", "delta_"}) {
    if (!word.starts_with(delta)) continue;
    std::optional<Unit> unit = find_unit_symbol(word.substr(delta.size()));
    if (!unit || !unit->is_temperature()) return std::nullopt;
    return Unit{.dimension = kTemperature, .scale = unit->scale, .difference = true};
  }
  if (word.empty() || !unit_symbol_advice(word).empty()) return std::nullopt;
  const std::optional<Unit> unit = unprefixed(word);
  return unit ? unit : prefixed(word);
}

}  // namespace gumshoe::jobs
