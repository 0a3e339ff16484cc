#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gumshoe::jobs {

/// How a number format shows the numbers that meet its condition.
struct FormatSection {
  enum class Kind : std::uint8_t {
    general,  ///< fixes no last digit
    fixed,
    scientific,
    date,
    words,   ///< shows `before` in place of the number
    unclear  ///< puts text among the digits, so that another number may be seen
  };
  Kind kind = Kind::words;
  int decimals = 0;
  int exponent = 0;  ///< the number is shown times this power of ten
  bool scaled_by_thousands = false;
  std::string before;
  std::string after;
  std::string relation;  ///< to `bound`, such as ">="; empty for all numbers
  double bound = 0;
};

/// What a cell's number format says of its meaning and its printed digits (ECMA-376, 18.8.31).
class NumberFormat {
 public:
  explicit NumberFormat(std::string_view code = "General");
  static NumberFormat built_in(std::size_t id);

  [[nodiscard]] const FormatSection& section_for(double value) const;
  /// Whether a cell with text shows nothing, as under ";;;".
  [[nodiscard]] bool hides_text() const { return hides_text_; }
  [[nodiscard]] const std::string& code() const { return code_; }

 private:
  std::string code_;
  std::vector<FormatSection> sections_;  // never empty
  bool hides_text_ = false;
};

}  // namespace gumshoe::jobs
