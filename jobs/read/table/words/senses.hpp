#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gumshoe::jobs {

/// What a word of a heading, a title or a remark can mean. A word may have several senses.
enum class Sense : std::uint8_t {
  filler,       ///< "of", "reported"
  lab,          ///< "Laboratory"
  name,         ///< "Name", "Country": a laboratory, if nothing better is there
  value,        ///< "Result"
  value_vague,  ///< "Mean": a value, if nothing better is there
  value_weak,   ///< "Correction": likewise, and it yields to a vague one
  difference,   ///< the value is a deviation from something
  uncertainty,
  standard,
  combined,
  expanded,
  relative,
  absolute,
  type_a,
  type_b,
  scatter,         ///< "SD"
  standard_error,  ///< "SD of the mean"
  count,           ///< "n"
  replicate,
  coverage_factor,
  dof,
  point,
  point_vague,
  condition,  ///< "Frequency": it may name a point, and is harmless if it does not
  loop,
  loop_vague,
  specimen,  ///< "Serial no.": it may name a loop
  date,
  include,
  exclude,
  negation,
  unit,
  reference,  ///< "KCRV"
  derived,    ///< "En": worked out from the results
  index,      ///< "No."
  remark,
  harmless,  ///< "Method"
  component,
  sensitivity,
  distribution,
  half_width,
  summary,  ///< as a row's name, it is no laboratory
};

class Senses {
 public:
  constexpr Senses() = default;
  constexpr Senses(std::initializer_list<Sense> senses) {
    for (const Sense sense : senses) bits_ |= std::uint64_t{1} << static_cast<unsigned>(sense);
  }

  [[nodiscard]] constexpr bool has(Sense sense) const { return any({sense}); }
  [[nodiscard]] constexpr bool any(Senses others) const { return (bits_ & others.bits_) != 0; }
  [[nodiscard]] constexpr bool only(Senses others) const { return (bits_ & ~others.bits_) == 0; }
  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  constexpr Senses& operator|=(Senses others) {
    bits_ |= others.bits_;
    return *this;
  }

 private:
  std::uint64_t bits_ = 0;
};

struct LexiconEntry {
  Senses senses;
  std::string_view words;  ///< "a|b"; a phrase is written without its spaces
};
std::span<const LexiconEntry> lexicon();

/// A word, a known phrase or a number, and where it stands in its text.
struct Word {
  std::string_view text;
  Senses senses;  ///< empty if it is not known
  [[nodiscard]] bool is_number() const;
};

/// Knows phrases, and compounds of known words: "Standardmessunsicherheit", "StdUnc".
std::vector<Word> words_of(std::string_view text);

Senses senses_of(std::string_view text);

/// Of a word that is not known: what it says of an uncertainty or an exclusion, if it is a known
/// word with another ending, or holds one in a script without spaces. It is ground for a doubt
/// only.
Senses senses_by_stem(std::string_view word);

/// Folded letters and digits alone, so that "Std. Unc." and "std_unc" compare equal.
std::string heading_key(std::string_view text);

/// The answer in a cell such as "yes", "0" or "✓".
enum class Answer : std::uint8_t { yes, no, none };
Answer answer_in(std::string_view text);

}  // namespace gumshoe::jobs
