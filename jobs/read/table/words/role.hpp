#pragma once

#include <string>
#include <vector>

#include "jobs/read/table/table.hpp"
#include "jobs/read/table/words/heading.hpp"

namespace gumshoe::jobs {

/// What taking a heading apart has shown, beside the heading's own members.
struct RoleClues {
  Senses name_senses;  ///< of the words outside the brackets
  char symbol = 0;     ///< 'u' or 'U'
  bool probability = false;
  bool value_before_sign = false;  ///< "x ± U"
};

/// Sets the role that the words of one heading give it.
void decide_role(const RoleClues& clues, Heading& heading);

/// Settles what only the whole header shows: whether the T of u(T) is the measurand, another
/// column or the tesla, and whether u_A is of type A or belongs to the point A.
void relate_headings(std::vector<Heading>& headings, bool wants_differences);

/// Gives the headings that `named` lists their roles. A role may state a unit: "u/mV".
void apply_names(const std::vector<NamedColumn>& named, std::vector<Heading>& headings);

/// The column, from 0, that "3" or "C" means.
std::optional<std::size_t> column_position(std::string_view text);

/// How well `heading` suits the wanted column.
Match match_of(const Heading& heading, const std::string& column);

bool is_standard_name(std::string_view name);

}  // namespace gumshoe::jobs
