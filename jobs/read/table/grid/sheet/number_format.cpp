#include "jobs/read/table/grid/sheet/number_format.hpp"

#include <algorithm>
#include <utility>

#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

bool is_placeholder(char c) {
  return c == '0' || c == '#' || c == '?';
}

// Reads one section of a format's code, up to its semicolon.
class SectionReader {
 public:
  explicit SectionReader(std::string_view& code) : rest_(code) {}

  FormatSection read() {
    while (!rest_.empty() && rest_.front() != ';') step();
    settle_kind();
    drop_ornaments();
    return std::move(section_);
  }

 private:
  using Kind = FormatSection::Kind;

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_one() { return rest_.empty() ? rest_ : take_character(rest_).bytes; }

  std::string_view take_until(char closing) {
    const std::string_view inside = take(rest_.find(closing));
    take(1);
    return inside;
  }

  void step() {
    if (lower_case(rest_.substr(0, 7)) == "general") {
      take(7);
      return add_digit('@');
    }
    const char c = take(1).front();
    const char next = rest_.empty() ? '\0' : rest_.front();
    const bool in_number = !digits_.empty() && section_.after.empty();
    if (c == '"') return add_text(take_until('"'));
    if (c == '[') return read_bracket(take_until(']'));
    if (c == '\\') return add_text(take_one());
    if (c == '_' || c == '*') {  // padding
      take_one();
    } else if (is_placeholder(c) || c == '@' || (c == '.' && (in_number || is_placeholder(next))) ||
               (in_number && c == ',')) {
      add_digit(c);
    } else if (in_number && c == '/' && (is_placeholder(next) || is_digit(next))) {
      take(rest_.find_first_not_of("0123456789#?"));
      add_digit(c);
    } else if (in_number && (c == 'E' || c == 'e') && (next == '+' || next == '-')) {
      take(1);
      add_digit('e');
    } else {
      if (c == '%') section_.exponent += 2;
      date_ = date_ || (digits_.empty() && std::string_view("ymdhsYMDHS").find(c) != kNowhere);
      add_text({&c, 1});
    }
  }

  void add_text(std::string_view text) {
    (digits_.empty() ? section_.before : section_.after) += text;
  }

  void add_digit(char c) {
    // Spaces and apostrophes group digits.
    unclear_ = unclear_ || !is_one_of("." + tidy(section_.after), ".|.'|.\u2019");
    section_.after.clear();
    digits_ += c;
  }

  // A condition, a currency, elapsed time or a colour.
  void read_bracket(std::string_view inside) {
    if (inside.starts_with('$')) return add_text(inside.substr(1, inside.rfind('-') - 1));
    date_ = date_ || is_one_of(lower_case(inside), "h|hh|m|mm|s|ss");
    const std::size_t size = std::min(inside.find_first_not_of("<>="), inside.size());
    const std::optional<PrintedNumber> bound = parse_printed_number(inside.substr(size));
    if (size == 0 || !bound) return;
    section_.relation = inside.substr(0, size);
    section_.bound = bound->value;
  }

  void settle_kind() {
    constexpr int kMostDecimals = 30;
    if (date_) section_.kind = Kind::date;
    if (date_ || digits_.empty()) return;
    // Commas that no digit follows each divide by a thousand.
    for (std::size_t i = std::min(digits_.find('.'), digits_.size());
         i > 0 && digits_[i - 1] == ',';) {
      digits_.erase(--i, 1);
      digits_ += ',';
    }
    for (; digits_.ends_with(','); digits_.pop_back()) {
      section_.exponent -= 3;
      section_.scaled_by_thousands = true;
    }
    const auto has = [&](std::string_view part) { return digits_.find(part) != kNowhere; };
    const std::size_t exponent = std::min(digits_.find('e'), digits_.size());
    const std::size_t point = std::min(digits_.find('.'), exponent);
    const auto zeros = std::ranges::count(digits_.substr(point, exponent - point), '0');
    section_.decimals = std::min(static_cast<int>(zeros), kMostDecimals);
    // Optional digits and fractions fix no last digit.
    const bool open =
        !has("0") || has("/") || has("0#") || has(".#") || has("?") || (has("e") && has("#"));
    section_.kind = unclear_   ? Kind::unclear
                    : open     ? Kind::general
                    : has("e") ? Kind::scientific
                               : Kind::fixed;
  }

  // Signs, brackets and currencies say nothing that the stored number does not.
  void drop_ornaments() {
    std::string& before = section_.before;
    std::string& after = section_.after;
    after = tidy(after);
    if (section_.kind == Kind::words) {
      before = tidy(before);
      return;
    }
    if (before.find('%') != kNowhere && after.empty()) {  // as in Turkish
      before = replace_all(before, "%", "");
      after = "%";
    }
    if (before.find('(') != kNowhere && after.find('(') == kNowhere)
      after = replace_all(after, ")", "");
    std::string meaning = before;
    for (const char* ornament :
         {"+/-", "+", "-", "\u2212", "\u2013", "±", "(", "$", "€", "£", "¥"}) {
      meaning = replace_all(meaning, ornament, "");
    }
    if (is_one_of("." + replace_all(tidy(meaning), " ", ""), ".|.k=")) before.clear();
    after = trim(after);
    if (is_one_of(after, "-|$|€|£|¥")) after.clear();
    const bool more_digits = after.find_first_not_of("0123456789., ") == kNowhere &&
                             std::ranges::any_of(after, is_digit);
    if (more_digits && section_.kind != Kind::date) section_.kind = Kind::unclear;
  }

  std::string_view& rest_;
  FormatSection section_;
  std::string digits_;  // the placeholders, with '@' for General and 'e' for an exponent
  bool date_ = false;
  bool unclear_ = false;
};

bool meets_condition(const FormatSection& section, double value) {
  const char relation = value < section.bound ? '<' : value > section.bound ? '>' : '=';
  return section.relation.empty() || section.relation.find(relation) != kNowhere;
}

}  // namespace

NumberFormat::NumberFormat(std::string_view code) : code_(code.empty() ? "General" : code) {
  constexpr std::size_t kTextSection = 3;
  if (code_.size() > limits::kFormatCodeBytes) {
    code_.resize(limits::kFormatCodeBytes);
    sections_.push_back({.kind = FormatSection::Kind::unclear});
    return;
  }
  for (std::string_view rest = code_;; rest.remove_prefix(1)) {
    sections_.push_back(SectionReader(rest).read());
    if (rest.empty()) break;
  }
  if (sections_.size() > kTextSection) {
    const FormatSection& text = sections_[kTextSection];
    hides_text_ = text.kind == FormatSection::Kind::words && text.before.empty();
    sections_.resize(kTextSection);
  }
  if (sections_.size() > 1 && sections_.size() <= kTextSection && code_.ends_with(";@") &&
      std::ranges::count(code_, ';') < static_cast<int>(kTextSection)) {
    sections_.pop_back();
  }
  // Without conditions, the sections are for positive numbers, negative ones and zero.
  if (sections_.size() > 1 && sections_[0].relation.empty()) {
    sections_[0].relation = sections_.size() == 2 ? ">=" : ">";
  }
  if (sections_.size() > 2 && sections_[1].relation.empty()) sections_[1].relation = "<";
}

NumberFormat NumberFormat::built_in(std::size_t id) {
  const auto within = [&](std::size_t first, std::size_t last) {
    return id >= first && id <= last;
  };
  if (id == 1 || id == 3 || within(37, 38)) return NumberFormat("0");
  if (id == 2 || id == 4 || within(39, 40)) return NumberFormat("0.00");
  if (within(9, 10)) return NumberFormat(id == 9 ? "0%" : "0.00%");
  if (id == 11) return NumberFormat("0.00E+00");
  const bool date = within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58);
  return NumberFormat(date ? "yyyy-mm-dd" : "General");
}

const FormatSection& NumberFormat::section_for(double value) const {
  static const FormatSection kGeneral{.kind = FormatSection::Kind::general};
  for (const FormatSection& section : sections_) {
    if (!meets_condition(section, value)) continue;
    // Accountants' formats show zero as a dash, which would read as "not measured".
    const bool dash = value == 0 && is_one_of(section.before, "-|\u2013|\u2014");
    return dash && section.kind == FormatSection::Kind::words
               ? (&section == &sections_.front() ? kGeneral : sections_.front())
               : section;
  }
  return kGeneral;
}

}  // namespace gumshoe::jobs
