#include <algorithm>
#include <charconv>
#include <numeric>
#include <set>
#include <utility>

#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

bool is_difference_symbol(std::string_view text) {
  return is_one_of(heading_key(text), "d|di|doe");
}

// "R", "Δm" or "R_x", as against a word.
bool is_symbol(std::string_view text) {
  const std::string_view stem = text.substr(0, text.find('_'));
  const bool marked = stem.starts_with("Δ") || stem.starts_with("δ") || is_one_of(stem, "xi|yi");
  return display_width(stem) <= (marked ? 2 : 1);
}

class Relations {
 public:
  Relations(std::vector<Heading>& headings, bool wants_differences)
      : headings_(headings), wants_differences_(wants_differences) {
    for (const Heading& heading : headings) {
      if (heading.role == "value" && !heading.foreign) {
        has_value_ = true;
        value_is_difference_ = value_is_difference_ || heading.senses.has(Sense::difference);
        for (const Word& word : words_of(heading.text)) {
          if (word.text != heading.unit) value_words_.emplace(word.text);
        }
        value_tags_.insert(heading.leftover());
        value_units_.insert(heading.unit);
      } else if (!heading.is_any_uncertainty()) {
        other_names_.insert(heading.name);
      }
      has_type_b_ = has_type_b_ || heading.role == "u_b" ||
                    (heading.is_total_uncertainty() && subscript_of(heading) == "B");
    }
  }

  void relate() {
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      Heading& heading = headings_[i];
      if (wants_differences_ && heading.role.empty() &&
          (is_difference_symbol(heading.name) || heading_key(heading.name).starts_with("degree"))) {
        heading.role = "d";
        heading.match = Match::alias;
      }
      if (!heading.is_any_uncertainty()) {
        if (heading.unit.empty()) heading.unit = std::exchange(heading.divisor, "");
        continue;
      }
      const Heading* left = i > 0 ? &headings_[i - 1] : nullptr;
      settle_divisor(heading, left);
      settle_subscript(heading, left);
      if (wants_differences_ && heading.senses.has(Sense::derived)) heading.foreign = false;
    }
  }

 private:
  static std::string subscript_of(const Heading& heading) {
    return heading.argument.empty() ? heading.rest : heading.argument;
  }

  // Without a heading that says "value", the measurand is the column before its uncertainty.
  [[nodiscard]] bool is_measurand(const std::string& symbol, const Heading* left) const {
    if (has_value_) return value_words_.contains(symbol);
    return left != nullptr &&
           std::ranges::any_of(words_of(left->name + " " + left->label),
                               [&](const Word& word) { return word.text == symbol; });
  }

  void settle_divisor(Heading& heading, const Heading* left) const {
    if (heading.divisor.empty()) return;
    const std::string divisor = replace_all(heading.divisor, "|", "");
    const bool value_unit =
        value_units_.contains(divisor) || (left != nullptr && left->unit == divisor);
    const Heading as_heading = parse_heading({divisor}, 0);
    const bool is_value = (as_heading.role == "value" && as_heading.rest.empty()) ||
                          is_one_of(heading_key(divisor), "y|yi");
    if (is_one_of(divisor, "k|2")) return;
    heading.divisor.clear();
    const bool symbol =
        divisor == heading.argument || (is_measurand(divisor, left) && !is_known_unit(divisor));
    if (!value_unit && (is_value || symbol)) {
      heading.relative = true;
      return;
    }
    // Read like the brackets of "u (mV)".
    const Heading qualified = parse_heading({"u [" + divisor + "]"}, 0);
    heading.relative = heading.relative || qualified.relative;
    if (!qualified.unit.empty()) {
      heading.unit =
          heading.unit.starts_with("10^") ? heading.unit + " " + qualified.unit : qualified.unit;
    }
    heading.label = tidy(heading.label + " " + qualified.label);
  }

  void settle_subscript(Heading& heading, const Heading* left) const {
    const std::string symbol = subscript_of(heading);
    const bool bracketed = !heading.argument.empty();
    const auto understood = [&] {
      if (!bracketed) heading.rest.clear();
      if (heading.rest.empty() && heading.match == Match::partial) heading.match = Match::alias;
    };
    heading.argument.clear();
    if (symbol.empty()) return;
    if (value_tags_.size() > 1 && value_tags_.contains(symbol)) {
      if (bracketed) heading.label = tidy(heading.label + " " + symbol);
    } else if (is_difference_symbol(symbol)) {
      heading.foreign =
          !wants_differences_ && (!value_is_difference_ || other_names_.contains(symbol));
      understood();
    } else if (is_one_of(symbol, "B|b") ||
               (is_one_of(symbol, "A|a") && (has_type_b_ || !bracketed))) {
      heading.role = lower_case(symbol) == "a" ? "u_a" : "u_b";
      understood();
    } else if (is_measurand(symbol, left) && !(bracketed && value_units_.contains(symbol))) {
      if (bracketed || !is_digit(symbol.front())) understood();
    } else if (has_value_ && other_names_.contains(symbol)) {
      heading.foreign = true;
    } else if (bracketed && heading.unit.empty() && is_known_unit(symbol) && !heading.relative) {
      heading.unit = symbol;
    } else if (bracketed && !is_symbol(symbol)) {
      heading.label = tidy(heading.label + " " + symbol);
    }
  }

  std::vector<Heading>& headings_;
  bool wants_differences_;
  bool has_value_ = false;
  bool value_is_difference_ = false;
  bool has_type_b_ = false;
  std::set<std::string> value_words_;
  std::set<std::string> value_tags_;
  std::set<std::string> value_units_;
  std::set<std::string> other_names_;
};

void give_role(const NamedColumn& named, Heading& heading) {
  std::string role = named.role.substr(0, named.role.find('/'));
  if (role.size() < named.role.size()) {
    heading.unit = named.role.substr(role.size() + 1);
    heading.unit_is_named = true;
    heading.label.clear();
  }
  if (is_one_of(role, "u_rel|U_rel|u_abs|U_abs")) {
    heading.relative = role.ends_with("rel");
    heading.in_value_unit = !heading.relative;
    heading.unit_is_named = true;
    heading.label.clear();
    role.resize(1);
  }
  if (is_one_of(role, "u|U")) {
    heading.uncertainty = role == "u" ? UncertaintyKind::standard : UncertaintyKind::expanded;
    if (role == "u" || heading.k == 1) heading.k.reset();
    // Said of the values, it is about their ± or their brackets.
    if (heading.role == "value" && heading.match == Match::named) role = "value";
  }
  // What the user has named is understood. Another row of the header may still name a point.
  for (const std::string& piece : heading.pieces) {
    if (heading.pieces.size() > 1 && fold(piece).find(fold(named.heading)) == kNowhere) continue;
    const std::string own = parse_heading({piece}, 0).rest;
    if (!own.empty()) heading.rest = tidy(replace_all(heading.rest, own, ""));
  }
  heading.role = role;
  heading.match = Match::named;
  heading.foreign = false;
  heading.divisor.clear();
}

}  // namespace

std::optional<std::size_t> column_position(std::string_view text) {
  std::size_t number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc{} && stop == text.data() + text.size() && number > 0) return number - 1;
  if (text.size() == 1 && text[0] >= 'A' && text[0] <= 'Z') return text[0] - 'A';
  return std::nullopt;
}

void relate_headings(std::vector<Heading>& headings, bool wants_differences) {
  Relations(headings, wants_differences).relate();
}

void apply_names(const std::vector<NamedColumn>& named, std::vector<Heading>& headings) {
  // Values first, since `u` or `U` may then be said of their column.
  std::vector<std::size_t> order(named.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](auto n) { return named[n].role.starts_with("value"); });
  for (const std::size_t n : order) {
    const std::string wanted = name_key(tidy(named[n].heading));
    const auto closeness = [&](const Heading& heading) {
      const auto same = [&](const std::string& text) { return name_key(text) == wanted; };
      if (same(heading.text)) return 0;
      if (same(heading.name) || std::ranges::any_of(heading.pieces, same)) return 1;
      if (column_position(wanted) == heading.column) return 2;
      return fold(heading.text) == fold(wanted) || fold(heading.name) == fold(wanted) ? 3 : 4;
    };
    int best = 4;
    for (const Heading& heading : headings) best = std::min(best, closeness(heading));
    if (best == 4) continue;
    for (Heading& heading : headings) {
      if (closeness(heading) != best) continue;
      give_role(named[n], heading);
      heading.named_by.push_back(n);
    }
  }
}

}  // namespace gumshoe::jobs
