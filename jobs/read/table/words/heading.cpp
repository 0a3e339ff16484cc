#include "jobs/read/table/words/heading.hpp"

#include <algorithm>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/coverage.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// These words may be part of a point's name, so they stay in what is left over.
constexpr Senses kNaming{Sense::condition,   Sense::specimen, Sense::harmless,  Sense::point,
                         Sense::point_vague, Sense::loop,     Sense::loop_vague};

std::string trimmed(std::string_view text) {
  constexpr std::string_view kPunctuation = " ,;:/_=*.?#";
  const std::size_t first = text.find_first_not_of(kPunctuation);
  if (first == kNowhere) return {};
  std::string core = tidy(text.substr(first, text.find_last_not_of(kPunctuation) - first + 1));
  while (core.starts_with("- ")) core.erase(0, 2);
  while (core.ends_with(" -")) core.resize(core.size() - 2);
  return core.find_first_not_of("-'|()[] ") == kNowhere ? "" : core;
}

std::string trimmed_of_brackets(std::string text) {
  std::erase_if(text, [](char c) { return std::string_view("()[]").find(c) != kNowhere; });
  return trimmed(text);
}

void append(std::string& text, std::string_view more) {
  if (!more.empty()) text.append(text.empty() ? "" : " ").append(more);
}

// The symbols of an uncertainty, with the senses that their subscripts add.
std::optional<Senses> symbol_senses(std::string_view word) {
  if (!word.starts_with('u') && !word.starts_with('U')) return std::nullopt;
  const std::string subscript = fold(word.substr(1));
  if (is_one_of(subscript, "|i|x|xi|lab")) return Senses{};
  if (is_one_of(subscript, "c|tot")) return Senses{Sense::combined};
  if (is_one_of(subscript, "r|rel|cr|crel")) return Senses{Sense::relative};
  if (subscript == "std") return Senses{Sense::standard};
  if (is_one_of(subscript, "exp|expanded")) return Senses{Sense::expanded};
  if (subscript == "a") return Senses{Sense::type_a};
  if (subscript == "b") return Senses{Sense::type_b};
  return std::nullopt;
}

bool speaks_of_uncertainty(std::string_view text) {
  return std::ranges::any_of(words_of(text), [](const Word& word) {
    return symbol_senses(word.text) || word.text == "k" ||
           word.senses.any({Sense::uncertainty, Sense::expanded});
  });
}

// Where the name ends and a unit may follow. The marks in 1000/10 and 0,5 belong to numbers.
std::size_t tail_start(std::string_view text, std::string_view marks) {
  for (std::size_t i = text.find_first_of(marks); i != kNowhere;
       i = text.find_first_of(marks, i + 1)) {
    if (i == 0 || i + 1 == text.size() || !is_digit(text[i - 1]) || !is_digit(text[i + 1]))
      return i;
  }
  return kNowhere;
}

class HeadingParser {
 public:
  explicit HeadingParser(Heading& heading) : heading_(heading) {}

  void parse() {
    const bool terse = speaks_of_uncertainty(heading_.text);
    std::string names;
    for (const std::string& piece : heading_.pieces) {
      std::string text = replace_all(replace_all(piece, "+/-", "±"), "+-", "±");
      for (const char* parts : {"parts in 10", "parts per 10"}) {
        const std::size_t at = text.find(parts);
        if (at != kNowhere)
          text = text.substr(0, at) +
                 replace_all(plain_signs(text.substr(at + std::string_view(parts).find("10"))),
                             "10^", "10^-");
      }
      if (heading_.pieces.size() > 1 && is_symbol_here(piece)) {
        append(names, piece);
        continue;
      }
      // The m over g is the symbol of a mass.
      const bool has_next = &piece != &heading_.pieces.back();
      if (piece.size() == 1 && has_next && is_known_unit(piece) && piece != "%" &&
          is_known_unit(trimmed_of_brackets((&piece)[1])))
        continue;
      if (&piece != &heading_.pieces.front() && is_known_unit(piece)) {
        qualifiers_.push_back(piece);
        continue;
      }
      if (terse) take_multiplier(text);
      const StatedCoverage coverage = take_coverage(text, terse);
      if (coverage.k) heading_.k = coverage.k;
      if (coverage.several) append(heading_.label, piece);
      clues_.probability = clues_.probability || coverage.probability;
      append(names, cut_name(std::move(text)));
    }
    const std::size_t sign = names.find("±");
    if (sign != kNowhere) {
      const std::string before = trimmed(names.substr(0, sign));
      clues_.value_before_sign = !before.empty() && !speaks_of_uncertainty(before);
      clues_.name_senses |= {Sense::uncertainty};
    }
    heading_.name = trimmed(replace_all(names, "±", " "));
    heading_.rest = absorb(heading_.name, clues_.name_senses, true);
    heading_.senses = clues_.name_senses;
    for (const std::string& qualifier : qualifiers_) apply(qualifier);
    if (!heading_.rest.empty() && heading_.unit.empty()) take_trailing_unit();
    decide_role(clues_, heading_);
  }

 private:
  // s, uA and N are units only under or over a name.
  [[nodiscard]] bool is_symbol_here(const std::string& piece) const {
    return is_one_of(piece, "s|uA|N") &&
           std::ranges::all_of(heading_.pieces, [&](const std::string& other) {
             return &other == &piece ||
                    (is_known_unit(other) && (other != piece || &other > &piece)) ||
                    is_digit(other.front());
           });
  }

  // Under "10⁶ u" or "100 × u" stand millionths or hundredths.
  void take_multiplier(std::string& text) {
    const std::string plain = plain_signs(text);
    const std::size_t end = plain.find_first_of(" x*uU");
    const std::size_t symbol = plain.find_first_not_of(" x*", end);
    if (symbol == kNowhere || !is_one_of(plain.substr(symbol, 1), "u|U")) return;
    const std::string factor = plain.substr(0, end);
    // Otherwise it is more likely the name of a point.
    const bool multiplies = symbol > end + 1 || plain.find('/') != kNowhere;
    const std::string power = factor.starts_with("10^") ? factor.substr(3)
                              : !multiplies             ? ""
                              : factor == "100"         ? "2"
                              : factor == "1000"        ? "3"
                                                        : "";
    if (power.empty() || !is_known_unit("10^-" + power)) return;
    heading_.unit = "10^-" + power;
    text = plain.substr(symbol);
  }

  // Moves what stands in brackets or after "/", "," or "in" to the qualifiers.
  std::string cut_name(std::string text) {
    for (std::size_t open = text.find_first_of("(["); open != kNowhere;
         open = text.find_first_of("([", open)) {
      const std::size_t close =
          std::min(text.find(text[open] == '(' ? ')' : ']', open), text.size());
      const std::string inside = trimmed(text.substr(open + 1, close - open - 1));
      const std::string symbol = heading_key(text.substr(0, open));
      const bool argument = text[open] == '(' && !symbol.empty() && !inside.empty() &&
                            heading_.argument.empty() && std::ranges::none_of(inside, is_digit) &&
                            inside.find_first_of(" ,;%/") == kNowhere && symbol_senses(symbol) &&
                            senses_of(inside).only({Sense::filler});
      if (argument) {
        heading_.argument = inside;
      } else {
        qualifiers_.push_back(inside);
      }
      text.replace(open, close - open + 1, " ");
    }
    if (is_known_unit(trimmed(text)) && heading_.pieces.size() > 1) {
      qualifiers_.push_back(trimmed(text));
      return "";
    }
    std::size_t tail = tail_start(text, "/,;");
    for (const std::string_view in : {" in ", " en ", " IN "}) {
      const std::size_t at = text.find(in);
      if (at < tail && at != kNowhere && is_known_unit(trimmed(text.substr(at + 3)))) tail = at;
    }
    // The slash of "Value mg/kg" is within the unit.
    const std::size_t space = tail == kNowhere ? kNowhere : text.find_last_of(" _", tail);
    if (space != kNowhere && space > 0 && space + 1 < tail && text[tail] == '/' &&
        is_known_unit(trimmed(text.substr(space + 1))) && !is_digit(text[space - 1])) {
      tail = space;
    }
    if (tail != kNowhere) {
      const std::string after = trimmed(text.substr(tail));
      if (text[tail] == '/' && speaks_of_uncertainty(text.substr(0, tail))) {
        heading_.divisor = after;
      } else {
        qualifiers_.push_back(after);
      }
      text.resize(tail);
    }
    text = trim(text);
    if (!is_known_unit(text.substr(text.rfind(' ') + 1))) heading_.mark += take_footnote_mark(text);
    return text;
  }

  // Adds the senses of the words, and returns the words that have none.
  std::string absorb(const std::string& text, Senses& senses, bool in_name) {
    std::string rest = text;
    const std::vector<Word> words = words_of(text);
    for (std::size_t i = 0; i < words.size(); ++i) {
      const Word& word = words[i];
      Senses own = word.senses;
      const bool after_number = i > 0 && words[i - 1].is_number() && is_known_unit(word.text);
      const bool after_symbol = i > 0 && is_one_of(words[i - 1].text, "u|U|x|X|k|s|ν");
      if (const auto symbol = symbol_senses(word.text); symbol && !after_number) {
        own = *symbol;
        own |= {Sense::uncertainty};
        clues_.symbol = word.text.front();
      } else if (after_symbol && is_one_of(word.text, "i|c|r|C|I")) {
        own = symbol_senses("u" + std::string(word.text)).value_or(Senses{});
        own |= {Sense::filler};
      } else if (word.text == "s" && !after_number && in_name && words.size() <= 3 &&
                 (i == 0 || !is_letter(words[i - 1].text.back()) || words[i - 1].text.size() > 1)) {
        own = {i > 0 && text.find("'s") != kNowhere ? Sense::filler : Sense::scatter};
      } else if (word.text == "à" || (word.text == "d" && (text.find("d'") != kNowhere ||
                                                           text.find("d’") != kNowhere))) {
        own = {Sense::filler};
      }
      senses |= own;
      if (own.empty() || own.only(kNaming)) continue;
      const auto start = static_cast<std::size_t>(word.text.data() - text.data());
      rest.replace(start, word.text.size(), word.text.size(), ' ');
    }
    return trimmed(rest);
  }

  void apply(std::string_view qualifiers) {
    while (!qualifiers.empty()) {
      const std::size_t end = std::min(tail_start(qualifiers, ",;"), qualifiers.size());
      std::string text = trimmed(replace_all(qualifiers.substr(0, end), "±", " "));
      qualifiers.remove_prefix(std::min(end + 1, qualifiers.size()));
      if (is_one_of(lower_case(text.substr(0, 3)), "in |en ")) text.erase(0, 3);
      if (!is_known_unit(text)) text = absorb(text, heading_.senses, false);
      if (!is_known_unit(text)) {
        if (!is_one_of(heading_key(text), "y|yi|p|cl|coverage") || text.find('%') != kNowhere) {
          append(heading_.label, text);
        }
      } else if (heading_.unit.empty() || unit_exponent(text, heading_.unit) == 0) {
        heading_.unit = text;
      } else if (const std::string product = heading_.unit + " " + text;
                 heading_.unit.find("10") != kNowhere && is_known_unit(product)) {
        heading_.unit = product;
      } else {
        append(heading_.label, text);
      }
    }
  }

  // "Value mV" or "u %". One letter is more often a subscript than a unit: u_A, u_s.
  void take_trailing_unit() {
    std::string& rest = heading_.rest;
    const std::size_t space = is_known_unit(rest) ? kNowhere : rest.find_last_of(" _");
    const std::string last = rest.substr(space + 1);
    const bool after_number = space != kNowhere && space > 0 && is_digit(rest[space - 1]);
    if (after_number || !is_known_unit(last) || (last.size() == 1 && last != "%")) return;
    heading_.unit = last;
    rest = trimmed(rest.substr(0, space == kNowhere ? 0 : space));
    if (heading_.name.ends_with(last)) {
      heading_.name = trimmed(heading_.name.substr(0, heading_.name.size() - last.size()));
    }
  }

  Heading& heading_;
  RoleClues clues_;
  std::vector<std::string> qualifiers_;
};

}  // namespace

std::string Heading::leftover() const {
  std::string all = rest;
  append(all, label);
  return all;
}

bool Heading::is_any_uncertainty() const {
  return is_one_of(role, "u|U|u_a|u_b|s");
}

Heading parse_heading(const std::vector<std::string>& pieces, std::size_t column) {
  Heading heading{.text = join(pieces, " "), .pieces = pieces, .column = column};
  if (heading.text.size() <= limits::kNameBytes) HeadingParser(heading).parse();
  return heading;
}

}  // namespace gumshoe::jobs
