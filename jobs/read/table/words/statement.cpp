#include "jobs/read/table/words/statement.hpp"

#include <algorithm>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kLongestStatement = 2000;

std::vector<std::string> units_in(std::string_view text) {
  std::vector<std::string> units;
  std::string_view before;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" ,;:=()[]", start), text.size());
    std::string_view word = text.substr(start, end - start);
    while (word.ends_with('.')) word.remove_suffix(1);
    const bool enclosed = start > 0 && is_one_of(text.substr(start - 1, 1), "(|[") &&
                          end < text.size() && is_one_of(text.substr(end, 1), ")|]");
    start = end + 1;
    if (word.empty()) continue;
    const bool announced =
        enclosed || is_one_of(fold(before), "in|en|/") || senses_of(before).has(Sense::unit);
    // Letters and words are too often something else: "Loop A", "bar", "day", "Co".
    const bool plain =
        word == "%" || (word.size() > 1 && word.size() < 12 &&
                        !is_one_of(word, "bar|day|days|min|deg|var|St|Ci|Gal|kat|um|pm|ms"));
    const bool counted = !before.empty() && is_digit(before.back()) && !is_known_unit(before);
    if (!counted && (announced || plain) && is_known_unit(word)) units.emplace_back(word);
    before = word;
  }
  return units;
}

bool mentions(const std::string& folded, std::initializer_list<std::string_view> stems) {
  return std::ranges::any_of(stems, [&](auto stem) { return folded.find(stem) != kNowhere; });
}

// Whether the number that ends the text is a setting, as those of "Table 2" and "Year: 2019" are
// not. After an unknown word alone, only what could be a coverage factor counts.
bool ends_in_setting(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" .)") + 1);
  const std::size_t start = text.find_last_not_of("0123456789.,") + 1;
  const std::optional<PrintedNumber> number = rough_number(std::string(text.substr(start)));
  const std::vector<Word> words = words_of(text.substr(0, start));
  if (!number || words.empty() || words.back().is_number()) return false;
  const Word& label = words.back();
  const std::string_view between(label.text.data() + label.text.size(), text.data() + start);
  if (between.empty() || between.find_first_not_of(" :=") != kNowhere) return false;
  const bool is_year = number->last_digit == 1 && number->value > 1900 && number->value < 2100;
  if (label.senses.any({Sense::uncertainty, Sense::dof, Sense::value, Sense::difference}))
    return !is_year || between != " ";
  if (is_year || !label.senses.empty() ||
      is_one_of(fold(label.text),
                "version|revision|rev|draft|round|part|sheet|annex|appendix|"
                "figure|section|tabelle|tableau|tabla")) {
    return false;
  }
  return between != " " || (number->value >= 1.96 && number->value < 3);
}

}  // namespace

bool Statement::says_expanded() const {
  return coverage.k.value_or(1) != 1 || coverage.several || senses.has(Sense::expanded) ||
         (senses.has(Sense::coverage_factor) && !coverage.k) ||
         (coverage.probability && of_uncertainty());
}

bool Statement::says_standard() const {
  return coverage.k == 1 || coverage.several || (senses.has(Sense::standard) && of_uncertainty());
}

bool Statement::excludes() const {
  return senses.has(Sense::exclude) ||
         (senses.has(Sense::negation) && senses.any({Sense::include, Sense::reference}));
}

bool speaks_of_a_role(std::string_view text) {
  return mentions(fold(text), {"pilot", "link", "coordinat", "koordinat"});
}

Statement read_statement(std::string_view text) {
  std::string rest(text.substr(0, kLongestStatement));
  Statement statement{.coverage = take_coverage(rest, false)};
  const std::vector<Word> words = words_of(rest);
  const auto is_unknown = [](const Word& word) {
    return word.senses.empty() && word.text.size() > 3 && !word.is_number();
  };
  const auto subject = std::ranges::find_if(
      words, [](const Word& word) { return word.text.size() > 3 && !word.is_number(); });
  statement.qualifies_uncertainty = subject != words.end() &&
                                    (subject->senses.has(Sense::uncertainty) ||
                                     senses_by_stem(subject->text).has(Sense::uncertainty)) &&
                                    std::ranges::any_of(words, is_unknown);
  for (const Word& word : words) {
    // Short forms are for headings: in a sentence "exp", "ci" and "st" are something else.
    if (word.text.size() > 3 ||
        word.senses.any({Sense::negation, Sense::reference, Sense::relative})) {
      statement.senses |= word.senses.empty() ? senses_by_stem(word.text) : word.senses;
    }
    if (is_one_of(word.text, "u|U|uc|unc")) statement.senses |= {Sense::uncertainty};
  }
  if (rest.find("±") != kNowhere) statement.senses |= {Sense::uncertainty};
  statement.units = units_in(rest);
  const std::string folded = fold(rest);
  if (mentions(folded, {"percent", "per cent", "prozent", "pourcent", "pour cent", "por ciento"}))
    statement.units.emplace_back("%");
  statement.correlates = mentions(folded, {"correl", "korrel", "covarian", "kovarian"}) &&
                         !mentions(folded, {"uncorrel", "unkorrel", "no correl", "not correl"});
  statement.sets_a_number = ends_in_setting(rest);
  const std::string plain = " " + plain_signs(rest);
  for (const char* factor :
       {" x10", " x 10", "(x10", "(x 10", "* 10", " by 10", "/1000", "/ 1000"}) {
    const std::size_t at = plain.find(factor);
    const std::string after =
        at == kNowhere ? "" : plain.substr(at + std::string_view(factor).size(), 1);
    statement.scales = statement.scales || (at != kNowhere && after != " " && after != ".");
  }
  return statement;
}

}  // namespace gumshoe::jobs
