#include "jobs/read/table/words/figure_text.hpp"

#include <algorithm>
#include <array>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/coverage.hpp"

namespace gumshoe::jobs {
namespace {

constexpr auto kMarks =
    std::to_array<std::string_view>({"*", "†", "‡", "§", "⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷",
                                     "⁸", "⁹", "ᵃ", "ᵇ", "ᶜ", "ᵈ", "ᵉ", "ᶠ", "ᵍ", "ʰ", "⁽", "⁾"});
constexpr std::size_t kLongestFigure = 100;

// Splits "10.21 mV" into `number` and `unit`.
bool split_unit(std::string_view text, std::string& number, std::string& unit) {
  text = trim(text);
  for (std::size_t end = text.size(); end > 0; --end) {
    const bool whole = end == text.size();
    if (!whole && (is_digit(text[end]) || !(is_digit(text[end - 1]) || text[end] == ' '))) continue;
    if (!whole && !is_known_unit(trim(text.substr(end)))) continue;
    if (!looks_like_number(text.substr(0, end))) continue;
    number = text.substr(0, end);
    unit = trim(text.substr(end));
    return true;
  }
  return false;
}

std::optional<FigureText> split_figure(std::string_view text) {
  FigureText figure;
  const std::size_t sign = text.find("±");
  if (sign == kNowhere || sign == 0) {
    figure.only_width = sign == 0;
    if (figure.only_width) text.remove_prefix(std::string_view("±").size());
    return split_unit(text, figure.number, figure.unit) ? std::optional(figure) : std::nullopt;
  }
  std::string_view left = trim(text.substr(0, sign));
  std::string_view right = trim(text.substr(sign + std::string_view("±").size()));
  std::string_view common;
  if (const std::size_t close = right.find(')'); left.starts_with('(') && close != kNowhere) {
    left.remove_prefix(1);
    common = trim(right.substr(close + 1));
    right = right.substr(0, close);
    if (!common.empty() && !is_known_unit(common)) return std::nullopt;
  }
  if (!split_unit(left, figure.number, figure.unit) ||
      !split_unit(right, figure.width, figure.width_unit)) {
    return std::nullopt;
  }
  // In 1.2 ± 0.1e-6 the power of ten may belong to both.
  const auto has_power = [](const std::string& number) {
    return plain_signs(number).find_first_of("eEx*") != kNowhere;
  };
  if (has_power(figure.width) && !has_power(figure.number) &&
      rough_number(figure.number).value_or(PrintedNumber{}).last_digit >
          1000 * rough_number(figure.width).value_or(PrintedNumber{}).value) {
    return std::nullopt;
  }
  if (figure.width_unit.empty()) figure.width_unit = common;
  if (figure.unit.empty()) figure.unit = common;
  if (figure.unit.empty() && !is_relative_unit(figure.width_unit)) figure.unit = figure.width_unit;
  return figure;
}

}  // namespace

std::string take_footnote_mark(std::string& text) {
  std::string_view rest = text;
  // "a)" or "1)", raised or not, unless the bracket closes one that was opened.
  if (rest.size() > 2 && rest.ends_with(')') && rest.find('(') == kNowhere) {
    rest.remove_suffix(rest[rest.size() - 3] == ' ' ? 2 : 1);
  }
  for (bool more = true; more;) {
    const auto* mark =
        std::ranges::find_if(kMarks, [&](auto each) { return rest.ends_with(each); });
    more = mark != kMarks.end();
    if (more) rest.remove_suffix(mark->size());
  }
  std::string mark = text.substr(rest.size());
  if (mark == ")" || trim(rest).empty()) return "";
  text = std::string(trim(rest));
  return mark;
}

std::string leading_mark(std::string_view text) {
  std::string_view rest = text;
  for (bool more = true; more;) {
    const auto* mark =
        std::ranges::find_if(kMarks, [&](auto each) { return rest.starts_with(each); });
    more = mark != kMarks.end();
    if (more) rest.remove_prefix(mark->size());
  }
  const bool plain = rest.size() == text.size() && text.size() > 2;
  if (plain && (text[1] == ')' ||
                (text[1] == ' ' && (is_digit(text[0]) || (text[0] >= 'a' && text[0] <= 'h'))))) {
    rest.remove_prefix(2);
  }
  return std::string(text.substr(0, text.size() - rest.size()));
}

std::optional<FigureText> figure_in(const GridCell& cell) {
  if (cell.kind == GridCell::Kind::number) return FigureText{cell.text, cell.unit};
  if (cell.kind != GridCell::Kind::text) return std::nullopt;
  if (looks_like_number(cell.text)) return FigureText{cell.text, cell.unit};
  if (cell.text.size() > kLongestFigure || std::ranges::none_of(cell.text, is_digit) ||
      is_letter(cell.text.front())) {
    return std::nullopt;
  }
  std::string text = replace_all(replace_all(cell.text, "+/-", "±"), "+-", "±");
  if (std::optional<FigureText> figure = split_figure(text)) return figure;
  if (std::string rest = text; text.find("±") != kNowhere) {
    const std::optional<double> k = take_coverage(rest, false).k;
    rest.resize(rest.find_last_not_of(" ()[],;") + 1);
    std::optional<FigureText> figure = k ? split_figure(rest) : std::nullopt;
    if (figure && !figure->width.empty()) {
      figure->k = k;
      return figure;
    }
  }
  const std::string mark = take_footnote_mark(text);
  // 10³ may be a thousand.
  if (mark.empty() || (text == "10" && !mark.starts_with('*'))) return std::nullopt;
  std::optional<FigureText> figure = split_figure(text);
  if (figure) figure->mark = mark;
  return figure;
}

bool is_bare_number(const GridCell& cell) {
  if (cell.kind == GridCell::Kind::number) return cell.unit.empty();
  return cell.kind == GridCell::Kind::text && looks_like_number(cell.text);
}

std::optional<PrintedNumber> rough_figure(const GridCell* cell) {
  const std::optional<FigureText> figure = cell != nullptr ? figure_in(*cell) : std::nullopt;
  return figure ? rough_number(figure->number) : std::nullopt;
}

bool is_limit(std::string_view text) {
  return text.starts_with('<') || text.starts_with('>') || text.starts_with("≤") ||
         text.starts_with("≥");
}

}  // namespace gumshoe::jobs
