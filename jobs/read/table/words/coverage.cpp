#include "jobs/read/table/words/coverage.hpp"

#include <vector>

#include "jobs/read/table/words/senses.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// A number in a text, with the words on either side and what stands between.
struct Numeral {
  std::size_t start = 0;
  std::size_t end = 0;
  std::string digits;
  const Word* before = nullptr;
  const Word* after = nullptr;
  std::string_view lead;
  std::string_view trail;
};

struct Cut {
  std::size_t start;
  std::size_t end;
};

class CoverageFinder {
 public:
  CoverageFinder(std::string_view text, bool terse)
      : text_(text), words_(words_of(text)), terse_(terse) {}

  std::vector<Cut> find(StatedCoverage& coverage) const {
    std::vector<Cut> cuts;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (!words_[i].is_number()) continue;
      const Numeral numeral = numeral_at(i);
      if (const std::optional<Cut> cut = as_probability(numeral)) {
        coverage.probability = true;
        cuts.push_back(*cut);
      } else if (const std::optional<Cut> factor = as_factor(numeral)) {
        const double k = parse_printed_number(numeral.digits).value_or(PrintedNumber{}).value;
        coverage.several = coverage.several || coverage.k.value_or(k) != k;
        coverage.k = k;
        cuts.push_back(*factor);
      }
    }
    return cuts;
  }

 private:
  [[nodiscard]] std::size_t start_of(const Word& word) const {
    return static_cast<std::size_t>(word.text.data() - text_.data());
  }
  [[nodiscard]] std::size_t end_of(const Word& word) const {
    return start_of(word) + word.text.size();
  }

  // Moves `i` on to the fraction, if there is one.
  Numeral numeral_at(std::size_t& i) const {
    Numeral numeral{start_of(words_[i]), end_of(words_[i])};
    std::size_t back = i;
    while (back > 0 && i - back < 2 && is_one_of(words_[back - 1].text, "of|is|de|von")) --back;
    if (back > 0) {
      numeral.before = &words_[back - 1];
      numeral.lead = text_.substr(end_of(*numeral.before), numeral.start - end_of(*numeral.before));
    }
    if (i + 1 < words_.size() && words_[i + 1].is_number() &&
        start_of(words_[i + 1]) == numeral.end + 1 &&
        is_one_of(text_.substr(numeral.end, 1), ".|,")) {
      numeral.end = end_of(words_[++i]);
    }
    numeral.digits =
        replace_all(text_.substr(numeral.start, numeral.end - numeral.start), ",", ".");
    if (i + 1 < words_.size()) numeral.after = &words_[i + 1];
    numeral.trail = text_.substr(
        numeral.end, numeral.after != nullptr ? start_of(*numeral.after) - numeral.end : kNowhere);
    return numeral;
  }

  [[nodiscard]] std::optional<Cut> as_probability(const Numeral& numeral) const {
    const std::string before = numeral.before != nullptr ? fold(numeral.before->text) : "";
    const bool named = is_one_of(before, "p|cl|coverage|probability|р");
    const std::size_t start = named ? start_of(*numeral.before) : numeral.start;
    if (is_one_of(numeral.digits, "0.95|0.9545|0.99") && (named || terse_)) {
      return Cut{start, numeral.end};
    }
    if (!is_one_of(numeral.digits, "95|95.0|95.4|95.45|95.5|99|99.7|99.73")) return std::nullopt;
    if (trim(numeral.trail).starts_with('%')) {
      return Cut{start, numeral.end + numeral.trail.find('%') + 1};
    }
    const bool subscript = is_one_of(before, "u|k|ci") && is_one_of(numeral.lead, "|_");
    return terse_ && subscript ? std::optional(Cut{start, numeral.end}) : std::nullopt;
  }

  [[nodiscard]] std::optional<Cut> as_factor(const Numeral& numeral) const {
    if (numeral.before != nullptr) {
      const std::string before = fold(numeral.before->text);
      // The Cyrillic and Greek letters look the same.
      const bool symbol = is_one_of(before, "k|к|κ|kp");
      const bool named = symbol || numeral.before->senses.has(Sense::coverage_factor);
      const bool equals = numeral.lead.find_first_of("=:~") != kNowhere;
      const bool spaced = numeral.before->text == "k" && numeral.lead == " ";
      if (named && (equals || spaced || !symbol || (terse_ && numeral.lead.size() < 2))) {
        return Cut{start_of(*numeral.before), numeral.end};
      }
    }
    if (numeral.after == nullptr || !is_one_of(trim(numeral.trail), "|*|-")) return std::nullopt;
    const std::string after = fold(numeral.after->text);
    if (is_one_of(after, "σ|sigma")) return Cut{numeral.start, end_of(*numeral.after)};
    if (!terse_ || !is_one_of(numeral.digits, "1|2|3|1.96")) return std::nullopt;
    if (is_one_of(after, "s|sd") && numeral.trail.empty()) {
      return Cut{numeral.start, end_of(*numeral.after)};
    }
    const bool multiplies = is_one_of(numeral.after->text, "u|uc") && numeral.trail != " ";
    return multiplies ? std::optional(Cut{numeral.start, numeral.end}) : std::nullopt;
  }

  std::string_view text_;
  std::vector<Word> words_;
  bool terse_;
};

}  // namespace

StatedCoverage take_coverage(std::string& text, bool terse) {
  StatedCoverage coverage;
  if (text.find_first_of("0123456789") == kNowhere) return coverage;
  for (const char* about : {"≈", "≃", "≅"}) text = replace_all(text, about, "=");
  for (const char* times : {"2×", "2·"}) {
    if (terse) text = replace_all(text, std::string(times) + "u", "2*u");
  }
  const std::string whole = text;
  for (const auto& [start, end] : CoverageFinder(whole, terse).find(coverage)) {
    text.replace(start, end - start, end - start, ' ');
  }
  return coverage;
}

}  // namespace gumshoe::jobs
