#pragma once

#include <optional>
#include <string_view>

namespace gumshoe::jobs {

/// Whether `text` is a unit that this module knows: an SI unit with any prefix, a quotient of two,
/// %, ppm or a power of ten.
bool is_known_unit(std::string_view text);

/// Whether an uncertainty in this unit may be meant as a fraction of its value: %, ppm, µV/V.
bool is_relative_unit(std::string_view unit);

/// The n for which one `from` is 10^n `to`, if that is beyond doubt.
std::optional<int> unit_exponent(std::string_view from, std::string_view to);

}  // namespace gumshoe::jobs
