#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace gumshoe::jobs {

/// What a heading says of the kind of uncertainty below it.
enum class UncertaintyKind {
  none,      ///< it is no uncertainty
  small_u,   ///< standard, by the case of one letter only
  standard,  ///< standard, in words
  capital_u,
  expanded,
  unspecified  ///< "Uncertainty"
};

/// A header cell taken apart: "Expanded uncertainty (k=2) / ppm".
struct Heading {
  std::string text;
  std::size_t column = 0;
  std::string name;  ///< without the unit and the coverage factor
  std::string unit;
  std::optional<double> k;
  bool relative = false;           ///< "u (rel.)"
  bool expanded_brackets = false;  ///< "Value (U)" or "Result (k=2)", above 12.345(67)
  UncertaintyKind uncertainty = UncertaintyKind::none;
  std::string_view standard_name;  ///< lab, value, u, U, k, dof, ...; empty if it is none of them
  bool vague = false;              ///< a name such as "Country", which yields to any better one
};

Heading parse_heading(std::string_view text, std::size_t column);

/// Lower-case letters and digits alone, so that "Std. Unc." and "std_unc" compare equal.
std::string heading_key(std::string_view text);

bool is_standard_name(std::string_view name);

}  // namespace gumshoe::jobs
