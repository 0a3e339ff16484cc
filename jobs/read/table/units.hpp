#pragma once

#include <optional>
#include <string_view>

namespace gumshoe::jobs {

/// Whether `text` is a unit that this module knows: a product or quotient of SI units with any
/// prefixes and powers, %, ppm or a power of ten.
bool is_known_unit(std::string_view text);

/// Whether an uncertainty in this unit may be meant as a fraction of its value: %, ppm, µV/V.
bool is_relative_unit(std::string_view unit);

/// The n for which one `from` is 10^n `to`, if that is beyond doubt.
std::optional<int> unit_exponent(std::string_view from, std::string_view to);

/// A factor that keeps its power of ten apart, so that 0.07 mV has the same bits as 0.00007 V.
struct Scale {
  int exponent = 0;
  double factor = 1;

  [[nodiscard]] double of(double number) const;
  [[nodiscard]] bool is_one() const { return exponent == 0 && factor == 1; }
};

/// What turns a difference in `from` into one in `to`, if they are of one kind. "" is the unit 1.
std::optional<Scale> unit_scale(std::string_view from, std::string_view to);

/// Whether both are quotients of one pair of units, as mg/kg and µg/g are, but not mg/kg and %.
bool are_like_quotients(std::string_view a, std::string_view b);

/// Whether only differences convert between the two by a factor: °C and K.
bool differ_in_zero(std::string_view a, std::string_view b);

/// "V" for "mV". Empty unless `unit` is one symbol with a prefix.
std::string_view without_prefix(std::string_view unit);

}  // namespace gumshoe::jobs
