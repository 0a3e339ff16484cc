#include "jobs/read/table/words/senses.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "jobs/read/table/units.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kLongestPhrase = 5;  // words
constexpr std::size_t kLongestWord = 64;   // bytes
constexpr std::size_t kShortestStem = 3;

const std::unordered_map<std::string, Senses>& dictionary() {
  static const auto kDictionary = [] {
    std::unordered_map<std::string, Senses> all;
    for (const auto& [senses, words] : lexicon()) {
      for (std::size_t start = 0; start < words.size();) {
        const std::size_t end = std::min(words.find('|', start), words.size());
        all[fold(words.substr(start, end - start))] |= senses;
        start = end + 1;
      }
    }
    return all;
  }();
  return kDictionary;
}

Senses looked_up(const std::string& key) {
  const auto found = dictionary().find(key);
  return found != dictionary().end() ? found->second : Senses{};
}

// The senses of the stems that make up all of `key`, with the longest last stem at each step.
Senses compound(const std::string& key) {
  if (key.size() > kLongestWord || key.size() < 2 * kShortestStem) return {};
  std::vector<std::optional<Senses>> upto(key.size() + 1);
  upto[0] = Senses{};
  for (std::size_t start = 0; start < key.size(); ++start) {
    const std::optional<Senses> before = upto[start];
    if (!before) continue;
    for (std::size_t end = start + kShortestStem; end <= key.size(); ++end) {
      if (upto[end]) continue;
      Senses stem = looked_up(key.substr(start, end - start));
      if (!stem.empty()) upto[end] = stem |= *before;
    }
  }
  return upto.back().value_or(Senses{});
}

// From U+3000 on, by the first byte of UTF-8.
bool is_ideographic(std::string_view word) {
  return !word.empty() && static_cast<unsigned char>(word.front()) >= 0xE3;
}

std::size_t separator_size(std::string_view text) {
  if (is_ascii(text.front())) return is_letter(text.front()) || is_digit(text.front()) ? 0 : 1;
  for (const std::string_view mark : {"–", "—", "’", "“", "”", "«", "»", "±", "、", "。", "‑"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    std::size_t size = separator_size(text);
    if (size == 0) {
      while (size < text.size() && separator_size(text.substr(size)) == 0 &&
             is_digit(text[size]) == is_digit(text.front())) {
        ++size;
      }
      tokens.push_back(text.substr(0, size));
    }
    text.remove_prefix(size);
  }
  return tokens;
}

}  // namespace

bool Word::is_number() const {
  return is_digit(text.front());
}

std::vector<Word> words_of(std::string_view text) {
  const std::vector<std::string_view> tokens = tokens_of(text);
  std::vector<std::string> keys(tokens.size());
  std::ranges::transform(tokens, keys.begin(), fold);
  std::vector<Word> words;
  for (std::size_t i = 0; i < tokens.size();) {
    Word word{tokens[i]};
    std::size_t taken = 1;
    // The N of "5 N" is no count.
    const bool unit = i > 0 && is_digit(tokens[i - 1].front()) && is_known_unit(tokens[i]);
    std::string phrase;
    for (std::size_t n = 0; !unit && n < kLongestPhrase && i + n < tokens.size(); ++n) {
      const Senses senses = looked_up(phrase += keys[i + n]);
      if (senses.empty()) continue;
      word = {{tokens[i].data(), tokens[i + n].data() + tokens[i + n].size()}, senses};
      taken = n + 1;
    }
    if (word.senses.empty() && !word.is_number()) word.senses = compound(keys[i]);
    words.push_back(word);
    i += taken;
  }
  return words;
}

Senses senses_of(std::string_view text) {
  Senses senses;
  for (const Word& word : words_of(text)) senses |= word.senses;
  return senses;
}

Senses senses_by_stem(std::string_view word) {
  constexpr std::size_t kShortest = 7;  // bytes
  constexpr std::size_t kEnding = 2;
  static const auto kStems = [] {
    std::vector<std::pair<std::string, Senses>> stems;
    for (const auto& [known, senses] : dictionary()) {
      if (!senses.any({Sense::uncertainty, Sense::expanded, Sense::exclude})) continue;
      if (is_ideographic(known)) {
        stems.emplace_back(known, senses);
      } else if (known.size() >= kShortest + kEnding) {
        stems.emplace_back(known.substr(0, known.size() - kEnding), senses);
      }
    }
    return stems;
  }();
  const std::string key = fold(word);
  Senses found;
  for (const auto& [stem, senses] : kStems) {
    if (is_ideographic(stem) ? key.find(stem) != kNowhere : key.starts_with(stem)) found |= senses;
  }
  return found;
}

std::string heading_key(std::string_view text) {
  std::string key = fold(text);
  std::erase_if(key, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
  return key;
}

Answer answer_in(std::string_view text) {
  const std::string word = fold(text);
  if (is_one_of(
          word,
          "yes|y|true|t|1|1.0|included|include|ja|j|wahr|oui|vrai|si|verdadero|sim|да|是|✓|✔")) {
    return Answer::yes;
  }
  return is_one_of(word,
                   "no|n|false|f|0|0.0|excluded|exclude|nein|falsch|non|faux|falso|nao|нет|否|✗|✘")
             ? Answer::no
             : Answer::none;
}

}  // namespace gumshoe::jobs
