#include "jobs/read/table/numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

char other_mark(char mark) {
  return mark == '.' ? ',' : '.';
}

// ASCII, with "1.2 x 10^-6" as "1.2e-6" and no space after a sign.
std::string plain_number(std::string_view typed) {
  std::string text = plain_signs(typed);
  if (text.starts_with("- ") || text.starts_with("+ ")) text.erase(1, 1);
  const std::size_t times = text.find_first_of("x*");
  if (times == kNowhere) return text;
  const std::string power = replace_all(text.substr(times + 1), " ", "");
  if (!power.starts_with("10^") && !power.starts_with("10-")) return text;
  return std::string(trim(text.substr(0, times))) + 'e' + power.substr(power[2] == '^' ? 3 : 2);
}

// Appends the digits of "12,345,678", unless a separator stands anywhere but between threes.
bool append_whole(std::string_view whole, std::string_view separators, std::string& digits) {
  const std::size_t first = whole.find_first_of(separators);
  if (first == kNowhere) {
    digits += whole;
    return true;
  }
  if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const bool between = i >= first && (i - first) % 4 == 0;
    if (between ? whole[i] != whole[first] : !is_digit(whole[i])) return false;
    if (!between) digits += whole[i];
  }
  return true;
}

// Appends the digits of "000 012 5", grouped as the SI Brochure has it.
bool append_fraction(std::string_view fraction, std::string& digits) {
  const bool grouped = fraction.find(' ') != kNowhere;
  for (std::size_t i = 0; i < fraction.size(); ++i) {
    if (is_digit(fraction[i])) {
      digits += fraction[i];
    } else if (!grouped || fraction[i] != ' ' || i % 4 != 3) {
      return false;
    }
  }
  return true;
}

std::optional<PrintedNumber> parse_with_mark(std::string_view text, char mark) {
  const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t end = std::min(text.find_first_not_of("0123456789.,' ", start), text.size());
  const std::string_view mantissa = trim(text.substr(start, end - start));
  const std::size_t point = mantissa.find(mark);
  std::string digits(text.substr(0, start));
  if (!append_whole(mantissa.substr(0, point), mark == '.' ? ",' " : ".' ", digits)) {
    return std::nullopt;
  }
  if (point != kNowhere && !append_fraction(mantissa.substr(point + 1), digits += '.')) {
    return std::nullopt;
  }
  // The one mark in 1,234E-06 or 12,345(67) is decimal: nobody groups thousands there.
  const std::string_view tail = text.substr(end);
  if (tail.find_first_of("eE(") == 0 && point == kNowhere &&
      mantissa.find(other_mark(mark)) != kNowhere) {
    return std::nullopt;
  }
  for (const char c : tail) digits += c == mark ? '.' : c;
  return parse_printed_number(digits);
}

struct Readings {
  std::optional<PrintedNumber> point;
  std::optional<PrintedNumber> comma;
};

Readings readings_of(std::string_view typed) {
  const std::string text = plain_number(typed);
  const std::optional<PrintedNumber> point = parse_with_mark(text, '.');
  return {point, text.find_first_of(".,") == kNowhere ? point : parse_with_mark(text, ',')};
}

// A bare 998 beside 1,021 suggests that the mark separates thousands.
bool may_group_thousands(const std::vector<GridCell>& cells) {
  std::map<std::size_t, std::pair<double, double>> whole_and_grouped;
  for (const GridCell& cell : cells) {
    const auto [point, comma] = readings_of(cell.text);
    if (!point || !comma || cell.kind != GridCell::Kind::text) continue;
    auto& [whole, grouped] = whole_and_grouped[cell.column];
    const double larger = std::max(std::abs(point->value), std::abs(comma->value));
    if (point->value == comma->value) {
      whole = std::max(whole, larger);
    } else {
      grouped = grouped == 0 ? larger : std::min(grouped, larger);
    }
  }
  return std::ranges::any_of(whole_and_grouped, [](const auto& column) {
    const auto [whole, grouped] = column.second;
    return grouped > 0 && whole * whole > grouped * grouped / 1000;
  });
}

}  // namespace

std::string plain_signs(std::string_view text) {
  std::string result(text);
  if (std::ranges::all_of(text, is_ascii)) return result;
  for (const char* dash : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014"}) {
    result = replace_all(result, dash, "-");
  }
  for (const char* times : {"×", "·", "\u22C5"}) result = replace_all(result, times, "x");
  result = replace_all(replace_all(result, "\u2019", "'"), "⁻", "^-");
  constexpr std::array kSuperscripts{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  // Only a power of ten is converted: the superscript in 1.5² is a footnote mark.
  for (const char* digit : kSuperscripts) {
    result = replace_all(result, std::string("10") + digit, std::string("10^") + digit);
  }
  const std::size_t power = std::min(result.find("10^"), result.size());
  std::string exponent = result.substr(power);
  for (std::size_t digit = 0; digit < kSuperscripts.size(); ++digit) {
    exponent = replace_all(exponent, kSuperscripts[digit], std::to_string(digit));
  }
  return result.substr(0, power) + exponent;
}

bool is_dash(std::string_view text) {
  return is_one_of(text, "-|--|---|\u2212|\u2013|\u2014");
}

bool is_not_measured(std::string_view text) {
  return is_dash(text) ||
         is_one_of(lower_case(text),
                   "na|n/a|n.a.|n.a|n. a.|n.m.|n/m|not measured|not available|not reported");
}

bool looks_like_number(std::string_view text) {
  // Most cells are plain decimals or words, and every stage asks.
  if (text.empty() || (is_letter(text.front()) && text.front() != 'i' && text.front() != 'I'))
    return false;
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (digits.size() < 20 && !digits.empty() && is_digit(digits.front()) &&
      digits.find_first_not_of("0123456789.") == kNowhere &&
      digits.find('.') == digits.rfind('.')) {
    return true;
  }
  const auto [point, comma] = readings_of(text);
  return point || comma;
}

std::optional<PrintedNumber> rough_number(std::string_view text) {
  const auto [point, comma] = readings_of(text);
  return comma && (!point || std::abs(comma->value) < std::abs(point->value)) ? comma : point;
}

NumberReader::NumberReader(const Account& account, const std::vector<GridCell>& cells)
    : account_(&account) {
  const Grid& grid = account.grid;
  const DecimalMark setting = account.options.decimal;
  if (setting != DecimalMark::detect) {
    mark_ = setting == DecimalMark::point ? '.' : ',';
    grouped_ = true;
    return;
  }
  const GridCell* witness = nullptr;
  for (const GridCell& cell : cells) {
    if (cell.kind != GridCell::Kind::text) continue;
    const auto [point, comma] = readings_of(cell.text);
    if (point.has_value() == comma.has_value()) continue;
    const char mark = point ? '.' : ',';
    if (witness != nullptr && mark != mark_) {
      account_->refuse_cell(
          cell,
          fmt::format("{} has a decimal {}, but {} on line {} has a decimal {}.",
                      in_quotes(cell.text), point ? "point" : "comma", in_quotes(witness->text),
                      account.in_file(*witness).line, point ? "comma" : "point"));
    }
    if (witness == nullptr) witness = &cell;
    mark_ = mark;
    grouped_ = grouped_ || cell.text.find(other_mark(mark)) != kNowhere;
  }
  // Spreadsheets separate by commas where the point is decimal, and by semicolons where the comma
  // is. Only a cell with the other mark is then in doubt.
  if (mark_ != 0 || may_group_thousands(cells)) return;
  if (grid.separator == ',') mark_ = '.';
  const auto has_comma = [](const GridCell& cell) { return cell.text.find(',') != kNowhere; };
  if (grid.separator == ';' && std::ranges::any_of(cells, has_comma)) mark_ = ',';
}

PrintedNumber NumberReader::read(const GridCell& cell, std::string_view what) const {
  const auto fault = [&](std::string_view cause) {
    return fmt::format("{} is {}, which {}", what, in_quotes(cell.text), cause);
  };
  if (cell.kind == GridCell::Kind::date) {
    account_->refuse_cell(cell, fault("the workbook holds as a date."));
  }
  const bool stored = cell.kind == GridCell::Kind::number;
  const char mark = stored ? '.' : mark_;
  const auto [point, comma] = readings_of(cell.text);
  if (!point && !comma) {
    account_->refuse_cell(cell, fault("is not a number."));
  }
  if (point && comma && point->value != comma->value &&
      (mark == 0 || (!grouped_ && cell.text.find(other_mark(mark)) != kNowhere))) {
    account_->refuse(
        cell, fault(fmt::format("is {} with a decimal point and {} with a decimal comma. Say which "
                                "with --decimal point or --decimal comma (the key 'decimal').",
                                point->value, comma->value)));
  }
  std::optional<PrintedNumber> number = mark == ',' ? comma : point;
  if (!number) {
    account_->refuse_cell(
        cell, fault(fmt::format("is not a number with the decimal {} that --decimal (the key "
                                "'decimal') sets.",
                                mark == ',' ? "comma" : "point")));
  }
  if (cell.shown_digit > 0) number->last_digit = cell.shown_digit;
  return *number;
}

}  // namespace gumshoe::jobs
