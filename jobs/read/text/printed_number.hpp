#pragma once

#include <optional>
#include <string_view>

namespace gumshoe::jobs {

/// A number together with the digits that it was written with.
struct PrintedNumber {
  double value = 0;
  double last_digit = 0;            ///< one unit in the last digit: 0.001 for 0.050; 0 for inf
  std::optional<double> concise_u;  ///< 0.067 for 12.345(67)
};

/// Reads "-1.20", "1.2E-06", "12.345(67)" and "inf", with a decimal point.
std::optional<PrintedNumber> parse_printed_number(std::string_view text);

/// The double nearest to 10^exponent; 0 or infinity out of range.
double power_of_ten(int exponent);

}  // namespace gumshoe::jobs
