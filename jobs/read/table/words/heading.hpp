#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/words/senses.hpp"

namespace gumshoe::jobs {

/// What a heading says of the kind of uncertainty below it.
enum class UncertaintyKind : std::uint8_t {
  none,      ///< it is no uncertainty
  small_u,   ///< standard, by the case of one letter only
  standard,  ///< standard, in words
  capital_u,
  expanded,
  unspecified  ///< "Uncertainty"
};

/// How well a heading suits a role, from the best to none.
enum class Match : std::uint8_t {
  named,  ///< by --column
  exact,
  same_letters,
  own_name,
  alias,
  vague,    ///< "Country", which yields to any better one
  weak,     ///< "Correction"; the cells must suit the role
  partial,  ///< with words that are not understood
  guess,    ///< by its place and its cells alone
  none
};

/// A heading taken apart: "Expanded uncertainty (k=2) / ppm". Every piece of it is in some member.
struct Heading {
  std::string text;
  std::vector<std::string> pieces;  ///< one for each row of the header
  std::size_t column = 0;
  std::size_t line = 0;
  bool hidden = false;
  std::string tag;   ///< what stands over this column's group in a wide table
  std::string name;  ///< without the unit, the coverage factor and all else in brackets
  Senses senses;

  std::vector<std::size_t> named_by;  ///< the entries of --column that mean it
  std::string role;                   ///< lab, value, u, U, k, dof, u_a, ...; empty if it has none
  Match match = Match::none;

  std::string unit;
  std::optional<double> k;
  UncertaintyKind uncertainty = UncertaintyKind::none;  ///< of a value: that of its ± or brackets
  bool relative = false;
  bool in_value_unit = false;  ///< by --column, whatever the heading says
  bool unit_is_named = false;  ///< by --column, so that no evidence overrules it
  bool foreign = false;        ///< it belongs to another quantity: U(d), "Reference value"
  std::string argument;        ///< the R of u(R), until the other headings show what it is
  std::string divisor;         ///< the second R of u(R)/R
  std::string mark;            ///< of a footnote

  std::string rest;   ///< of the name, what is not understood
  std::string label;  ///< the same for the brackets: an unknown unit, or a point

  /// All that is not understood. In a wide table it names the point.
  [[nodiscard]] std::string leftover() const;
  [[nodiscard]] bool is_total_uncertainty() const { return role == "u" || role == "U"; }
  [[nodiscard]] bool is_any_uncertainty() const;
};

/// `pieces` are the cells of one column of the header, from the top.
Heading parse_heading(const std::vector<std::string>& pieces, std::size_t column);

/// "u" or "U", for a heading with a kind of uncertainty.
std::string uncertainty_role(const Heading& heading);

}  // namespace gumshoe::jobs
