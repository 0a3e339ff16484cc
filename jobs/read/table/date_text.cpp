#include "jobs/read/table/date_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <vector>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr int kSecondsPerDay = 86'400;

// English, French, German, Spanish, Italian, Portuguese and Dutch.
constexpr std::array<std::string_view, 12> kMonths{
    "jan|january|janv|janvier|januar|ene|enero|gen|gennaio|janeiro|januari",
    "feb|february|févr|fév|février|februar|febrero|febbraio|fev|fevereiro|februari",
    "mar|march|mars|mär|mrz|märz|marzo|março|mrt|maart",
    "apr|april|avr|avril|abr|abril|aprile",
    "may|mai|mayo|mag|maggio|maio|mei",
    "jun|june|juin|juni|junio|giu|giugno|junho",
    "jul|july|juil|juillet|juli|julio|lug|luglio|julho",
    "aug|august|août|ago|agosto|augustus",
    "sep|sept|september|septembre|septiembre|set|settembre|setembro",
    "oct|october|octobre|okt|oktober|octubre|ott|ottobre|out|outubro",
    "nov|november|novembre|noviembre|novembro",
    "dec|december|déc|décembre|dez|dezember|dic|diciembre|dicembre|dezembro"};

constexpr std::string_view kFillers =
    "st|nd|rd|th|er|of|de|t|年|月|日|mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|"
    "friday|saturday|sunday";

// The serial of 1970-01-01.
double serial_epoch(bool from_1904) {
  return from_1904 ? 24'107 : 25'569;
}

// -1 unless `text` is a few digits.
int to_int(std::string_view text) {
  if (text.empty() || text.size() > 8 || !std::ranges::all_of(text, is_digit)) return -1;
  int value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::optional<double> civil_days(std::string_view year_text, int month, int day, double time) {
  int year = to_int(year_text);
  if (year_text.size() == 2) year += year < 69 ? 2000 : 1900;  // as POSIX strptime does
  if (year < 1800 || year > 2200 || month < 1 || month > 12 || day < 1 || day > 31) {
    return std::nullopt;
  }
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) + time;
}

// Seconds east of Greenwich for "", "z" or "+01:00".
std::optional<int> zone_offset(std::string_view zone) {
  if (is_one_of(zone, "|z|utc|gmt")) return 0;
  const std::string digits = replace_all(zone.substr(1), ":", "");
  const int number = to_int(digits.size() == 2 ? digits + "00" : digits);
  if ((zone[0] != '+' && zone[0] != '-') || number < 0 || number > 1400) return std::nullopt;
  return (zone[0] == '-' ? -60 : 60) * (number / 100 * 60 + number % 100);
}

// Removes a time of day from the end of `text`, and returns it in days.
std::optional<double> take_time(std::string& text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return 0;
  std::size_t start = colon;
  while (start > 0 && is_digit(text[start - 1])) --start;
  const std::string time = text.substr(start);
  text.resize(start);
  const std::size_t minutes_at = colon - start + 1;
  if (time.size() < minutes_at + 2) return std::nullopt;
  int hours = to_int(time.substr(0, minutes_at - 1));
  const int minutes = to_int(time.substr(minutes_at, 2));
  std::string_view rest = std::string_view(time).substr(minutes_at + 2);
  double seconds = 0;
  if (rest.starts_with(':')) {
    const char* end = rest.data() + rest.size();
    rest = {std::from_chars(rest.data() + 1, end, seconds, std::chars_format::fixed).ptr, end};
  }
  rest = trim(rest);
  if (hours < 0 || hours > 23 || minutes < 0 || minutes > 59 || !(seconds >= 0 && seconds < 61)) {
    return std::nullopt;
  }
  if (rest == "am" || rest == "pm") {
    hours = hours % 12 + (rest == "pm" ? 12 : 0);
    rest = {};
  }
  const std::optional<int> offset = zone_offset(rest);
  if (!offset) return std::nullopt;
  return (hours * 3600 + minutes * 60 + seconds - *offset) / kSecondsPerDay;
}

struct DateParts {
  std::vector<std::string_view> numbers;
  int named_month = 0;
};

std::optional<DateParts> split_date(std::string_view text) {
  const auto in_word = [](char c) { return is_letter(c) || !is_ascii(c); };
  DateParts parts;
  while (!text.empty()) {
    std::size_t size = 1;
    if (is_digit(text[0])) {
      while (size < text.size() && is_digit(text[size])) ++size;
      parts.numbers.push_back(text.substr(0, size));
    } else if (in_word(text[0])) {
      while (size < text.size() && in_word(text[size])) ++size;
      const std::string_view word = text.substr(0, size);
      const auto* month =
          std::ranges::find_if(kMonths, [&](auto names) { return is_one_of(word, names); });
      if (month != kMonths.end() && parts.named_month == 0) {
        parts.named_month = static_cast<int>(month - kMonths.begin()) + 1;
      } else if (!is_one_of(word, kFillers)) {
        return std::nullopt;
      }
    } else if (std::string_view(" -/.,").find(text[0]) == std::string_view::npos) {
      return std::nullopt;
    }
    text.remove_prefix(size);
  }
  return parts;
}

}  // namespace

DateReadings parse_date(std::string_view text, bool serials_from_1904) {
  constexpr std::size_t kLongest = 80;
  if (text.size() > kLongest) return {};
  // From 1954 to 2041. Smaller numbers may be years, and larger ones Modified Julian Dates.
  const std::optional<PrintedNumber> serial = parse_printed_number(replace_all(text, ",", "."));
  if (serial && serial->value >= 20'000 && serial->value < 51'544) {
    return {serial->value - serial_epoch(serials_from_1904)};
  }

  std::string date = lower_case(plain_signs(text));
  const std::optional<double> time = take_time(date);
  const std::optional<DateParts> parts = split_date(date);
  if (!time || !parts) return {};
  const auto& [n, named_month] = *parts;
  if (named_month != 0) {
    if (n.size() != 2) return {};
    const std::size_t year = n[0].size() == 4 ? 0 : 1;
    return {civil_days(n[year], named_month, to_int(n[1 - year]), *time)};
  }
  if (n.size() == 1 && n[0].size() == 8) {
    return {
        civil_days(n[0].substr(0, 4), to_int(n[0].substr(4, 2)), to_int(n[0].substr(6)), *time)};
  }
  if (n.size() != 3) return {};
  if (n[0].size() == 4) return {civil_days(n[0], to_int(n[1]), to_int(n[2]), *time)};
  return {.day_first = civil_days(n[2], to_int(n[1]), to_int(n[0]), *time),
          .month_first = civil_days(n[2], to_int(n[0]), to_int(n[1]), *time),
          .year_first = n[0].size() == 2 && n[2].size() <= 2
                            ? civil_days(n[0], to_int(n[1]), to_int(n[2]), *time)
                            : std::nullopt,
          .hyphens = date.find('-') != std::string::npos};
}

std::string serial_as_iso(double serial, bool from_1904) {
  constexpr double kYear10000 = 2'958'466;
  if (!(serial >= 0 && serial < kYear10000)) return "";
  const std::chrono::sys_seconds moment{
      std::chrono::seconds(std::llround((serial - serial_epoch(from_1904)) * kSecondsPerDay))};
  const auto midnight = std::chrono::floor<std::chrono::days>(moment);
  const std::chrono::year_month_day date(midnight);
  std::string text =
      fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (const auto seconds = (moment - midnight).count(); seconds != 0) {
    text += fmt::format("T{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
  return text;
}

}  // namespace gumshoe::jobs
