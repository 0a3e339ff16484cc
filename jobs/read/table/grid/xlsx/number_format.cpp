#include "jobs/read/table/grid/xlsx/number_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "jobs/read/table/date_text.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Kind = NumberFormat::Kind;

// The part for positive numbers, without literal text, colours and conditions.
std::string placeholders(std::string_view code) {
  std::string kept;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      kept += code[i];
    }
  }
  return lower_case(kept);
}

// 0.1 + 0.2 is stored as 0.30000000000000004. A figure that fills its digits keeps them all.
double without_binary_noise(double value) {
  const auto rounded = parse_printed_number(fmt::format("{:.14e}", value));
  const auto shorter = parse_printed_number(fmt::format("{:.11e}", value));
  return rounded && shorter && rounded->value == shorter->value ? shorter->value : value;
}

}  // namespace

NumberFormat built_in_format(std::size_t id) {
  const auto within = [&](std::size_t first, std::size_t last) {
    return id >= first && id <= last;
  };
  if (id == 1 || id == 3 || within(37, 38)) return {Kind::fixed, 0};
  if (id == 2 || id == 4 || within(39, 40)) return {Kind::fixed, 2};
  if (within(9, 10)) return {Kind::percent};
  if (id == 11) return {Kind::scientific, 2};
  if (within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58)) return {Kind::date};
  return {};
}

NumberFormat parse_number_format(std::string_view code) {
  constexpr int kMostDecimals = 30;
  const std::string text = placeholders(code);
  const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (has("general")) return {};
  if (text.find_first_of("ymdhs") != std::string::npos) return {Kind::date};
  if (has("%")) return {Kind::percent};
  // Optional digits, fractions and scaling by thousands fix no last digit.
  if (!has("0") || has("/") || has("0#") || has(".#") || has("?") || text.ends_with(',')) return {};
  const std::size_t exponent = std::min(text.find('e'), text.size());
  const std::size_t point = std::min(text.find('.'), exponent);
  const auto zeros = std::ranges::count(text.substr(point, exponent - point), '0');
  if (exponent < text.size() && has("#")) return {};
  return {exponent < text.size() ? Kind::scientific : Kind::fixed,
          std::min(static_cast<int>(zeros), kMostDecimals)};
}

GridCell stored_number(std::string_view stored, const NumberFormat& format, bool dates_from_1904) {
  const std::optional<PrintedNumber> parsed = parse_printed_number(stored);
  if (!parsed || !std::isfinite(parsed->value)) return {tidy(stored)};
  const double value = without_binary_noise(parsed->value);
  if (format.kind == Kind::date) {
    std::string date = serial_as_iso(value, dates_from_1904);
    if (!date.empty()) return {.text = std::move(date), .kind = GridCell::Kind::date};
  }
  // As text, so that 0.5 % is read as neither 0.5 nor 0.005.
  if (format.kind == Kind::percent) return {fmt::format("{:.12g}%", 100 * value)};

  GridCell cell{.text = fmt::format("{}", value), .kind = GridCell::Kind::number};
  if (format.kind != Kind::fixed && format.kind != Kind::scientific) return cell;
  const std::string shown = format.kind == Kind::fixed
                                ? fmt::format("{:.{}f}", value, format.decimals)
                                : fmt::format("{:.{}E}", value, format.decimals);
  if (const std::optional<PrintedNumber> printed = parse_printed_number(shown)) {
    cell.shown_digit = printed->last_digit;
    if (printed->value == value) cell.text = shown;
  }
  return cell;
}

}  // namespace gumshoe::jobs
