#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "jobs/read/table/date_text.hpp"
#include "jobs/read/table/grid/sheet/shown_cell.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// 0.1 + 0.2 is stored as 0.30000000000000004. A figure that fills its digits keeps them all.
double without_binary_noise(double value) {
  const auto rounded = parse_printed_number(fmt::format("{:.14e}", value));
  const auto shorter = parse_printed_number(fmt::format("{:.11e}", value));
  return rounded && shorter && rounded->value == shorter->value ? shorter->value : value;
}

// Moves the decimal point in the text, where 0.07 becomes exactly 7.
std::optional<PrintedNumber> shifted(double value, int exponent) {
  if (exponent == 0) return PrintedNumber{value};
  const std::string text = fmt::format("{}", value);
  const std::size_t e = text.find('e');
  const long own = e == kNowhere ? 0 : std::strtol(text.c_str() + e + 1, nullptr, 10);
  return parse_printed_number(fmt::format("{}e{}", text.substr(0, e), own + exponent));
}

GridCell with_shown_digits(double value, const FormatSection& section) {
  using Kind = FormatSection::Kind;
  GridCell cell{.text = fmt::format("{}", value), .kind = GridCell::Kind::number};
  if (section.kind != Kind::fixed && section.kind != Kind::scientific) return cell;
  const std::string shown = section.kind == Kind::fixed
                                ? fmt::format("{:.{}f}", value, section.decimals)
                                : fmt::format("{:.{}E}", value, section.decimals);
  if (const std::optional<PrintedNumber> printed = parse_printed_number(shown)) {
    cell.shown_digit = printed->last_digit;
    if (printed->value == value) cell.text = shown;
  }
  return cell;
}

ShownCell in_format(double value, const NumberFormat& format, bool dates_from_1904) {
  using Kind = FormatSection::Kind;
  const FormatSection& section = format.section_for(value);
  if (section.kind == Kind::date) {
    std::string date = serial_as_iso(value, dates_from_1904);
    if (date.empty()) return {with_shown_digits(value, {})};
    return {{.text = std::move(date), .kind = GridCell::Kind::date}};
  }
  if (section.kind == Kind::words && !section.before.empty()) return {{section.before}};
  const std::optional<PrintedNumber> seen = shifted(value, section.exponent);
  if (section.kind == Kind::unclear || !seen) {
    return {{tidy(fmt::format("{} in the number format {}", value, format.code()))}};
  }
  ShownCell shown{.cell = with_shown_digits(seen->value, section),
                  .scaled = section.scaled_by_thousands};
  shown.cell.hidden = section.kind == Kind::words;
  shown.cell.unit = section.after;
  if (!section.before.empty()) shown.cell = {tidy(section.before + shown.cell.shown())};
  return shown;
}

}  // namespace

ShownCell shown_number(std::string_view stored, const NumberFormat& format, const Font& font,
                       bool dates_from_1904) {
  const std::optional<PrintedNumber> parsed = parse_printed_number(stored);
  if (!parsed || !std::isfinite(parsed->value)) return shown_text({{std::string(stored), font}});
  ShownCell shown = in_format(without_binary_noise(parsed->value), format, dates_from_1904);
  shown.cell.struck = font.struck;
  return shown;
}

}  // namespace gumshoe::jobs
