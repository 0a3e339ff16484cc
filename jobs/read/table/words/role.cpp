#include "jobs/read/table/words/role.hpp"

#include <algorithm>
#include <array>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using enum Sense;

constexpr Senses kAnyValue{value, value_vague, value_weak};

UncertaintyKind kind_of(const RoleClues& clues, Senses senses) {
  if (senses.has(expanded) || clues.probability) return UncertaintyKind::expanded;
  if (senses.has(standard)) return UncertaintyKind::standard;
  if (clues.symbol == 0) return UncertaintyKind::unspecified;
  return clues.symbol == 'u' ? UncertaintyKind::small_u : UncertaintyKind::capital_u;
}

void set_role(Heading& heading, std::string_view role, Match match) {
  heading.role = role;
  heading.match = heading.rest.empty() ? match : Match::partial;
  if (heading.match <= Match::alias && heading_key(heading.name) == role && role != "u") {
    heading.match = Match::own_name;
  }
}

// The words of the role itself are no leftovers.
void set_naming_role(Heading& heading, std::string_view role, Match match) {
  const std::vector<Word> words = words_of(heading.rest);
  if (std::ranges::all_of(words, [](const Word& word) {
        return word.senses.any({point, point_vague, loop, loop_vague});
      })) {
    heading.rest.clear();
  }
  set_role(heading, role, match);
}

void decide_uncertainty(const RoleClues& clues, Heading& heading) {
  const Senses senses = heading.senses;
  heading.uncertainty = kind_of(clues, senses);
  heading.foreign = senses.any({reference, derived});
  const bool both_types = senses.has(type_a) && senses.has(type_b);
  const bool of_mean = senses.has(scatter) && senses.any({value_vague, value_weak});
  if (senses.any({type_a, type_b}) && !both_types) {
    set_role(heading, senses.has(type_a) ? "u_a" : "u_b", Match::alias);
  } else if (senses.has(standard_error) || of_mean) {
    // The whole uncertainty, unless another column is.
    if (heading.uncertainty != UncertaintyKind::expanded) {
      heading.uncertainty = UncertaintyKind::standard;
    }
    heading.senses |= {standard_error};
    set_role(heading, uncertainty_role(heading), Match::vague);
  } else if (senses.has(scatter) && !senses.has(uncertainty)) {
    set_role(heading, "s", Match::alias);
  } else {
    set_role(heading, uncertainty_role(heading),
             senses.has(combined) ? Match::own_name : Match::alias);
  }
}

void decide_value(const RoleClues& clues, Heading& heading) {
  const Senses name = clues.name_senses;
  if (heading.senses.any({uncertainty, expanded, scatter}) || clues.probability || heading.k) {
    heading.uncertainty = kind_of(clues, heading.senses);
  }
  heading.foreign = name.any({reference, derived});
  // "Mean value" and "Relative deviation" yield to "Value".
  const bool plain = name.only({filler, value, value_vague, lab, uncertainty, standard, expanded});
  set_role(heading, "value",
           name.has(value) && plain                                         ? Match::alias
           : name.has(value_vague) && !name.any({relative, replicate, lab}) ? Match::vague
                                                                            : Match::weak);
}

bool decide_flag(const RoleClues& clues, Heading& heading) {
  const Senses name = clues.name_senses;
  const bool bare_reference = name.has(reference) && name.only({reference, summary, filler});
  if (!name.any({include, exclude}) && !bare_reference) return false;
  const bool usual = is_one_of(heading_key(heading.name),
                               "include|included|inkcrv|includeinkcrv|includedinkcrv|inreference");
  const bool vague = is_one_of(heading_key(heading.name), "use|used");
  set_role(heading, name.has(exclude) != name.has(negation) ? "exclude" : "include",
           usual   ? Match::alias
           : vague ? Match::vague
                   : Match::weak);
  return true;
}

}  // namespace

std::string uncertainty_role(const Heading& heading) {
  const UncertaintyKind kind = heading.uncertainty;
  if (kind == UncertaintyKind::standard) return "u";
  if (kind == UncertaintyKind::expanded) return "U";
  if (heading.k) return *heading.k == 1 ? "u" : "U";
  return kind == UncertaintyKind::small_u ? "u" : "U";
}

void decide_role(const RoleClues& clues, Heading& heading) {
  const Senses name = clues.name_senses;
  heading.relative = heading.senses.has(relative);
  const bool kind_only = name.any({expanded, combined}) &&
                         name.only({expanded, combined, standard, relative, summary, filler});
  const bool uncertain =
      kind_only || name.any({uncertainty, scatter, standard_error, type_a, type_b});
  if (clues.value_before_sign) return decide_value(clues, heading);
  if (name.any({component, sensitivity, distribution, half_width})) return;
  if (name.has(unit)) return set_role(heading, uncertain ? "u_unit" : "unit", Match::alias);
  if (name.has(dof))
    return set_role(heading, "dof", name.any({type_a, type_b}) ? Match::partial : Match::alias);
  if (heading.name == "v") {
    heading.rest.clear();
    return set_role(heading, "dof", Match::weak);
  }
  if (name.has(date)) return set_role(heading, "date", Match::alias);
  if (name.has(coverage_factor) && (!uncertain || heading.name.size() > 8)) {
    return set_role(heading, "k", Match::alias);
  }
  if (uncertain) return decide_uncertainty(clues, heading);
  if (name.has(count) && !name.has(value)) return set_role(heading, "n", Match::weak);
  if (name.has(remark) || decide_flag(clues, heading)) return;
  if (name.has(index) && !name.any({lab, point, loop, value})) return;
  const bool numbered = !heading.rest.empty() && std::ranges::all_of(heading.rest, is_digit);
  const bool measurement = heading_key(heading.name).starts_with("measurement") ||
                           (name.only({filler}) && !name.empty() && heading.name.size() > 6);
  if ((name.has(replicate) && !name.any(kAnyValue)) || (numbered && measurement)) {
    heading.role = "reading";
    heading.match = Match::weak;
    return;
  }
  if (name.any(kAnyValue) || (name.has(reference) && name.has(summary))) {
    return decide_value(clues, heading);
  }
  if (name.any({point, point_vague})) {
    return set_naming_role(heading, "point", name.has(point) ? Match::alias : Match::vague);
  }
  if (name.any({loop, loop_vague})) {
    return set_naming_role(heading, "loop", name.has(loop) ? Match::alias : Match::vague);
  }
  if (!name.any({lab, Sense::name})) return;
  const std::string key = heading_key(heading.name);
  const bool coded = name.has(index) || key.ends_with("id") || key.ends_with("code") ||
                     key.find("country") != kNowhere;
  set_role(heading, "lab", name.has(lab) && !coded ? Match::alias : Match::vague);
}

bool is_standard_name(std::string_view name) {
  return is_one_of(name, "lab|value|u|U|k|dof|point|loop|date|include");
}

Match match_of(const Heading& heading, const std::string& column) {
  if (heading.match == Match::named) return heading.role == column ? Match::named : Match::none;
  if (!is_standard_name(column)) {
    if (heading.text == column || heading.name == column) return Match::exact;
    const std::string key = heading_key(column);
    if (!key.empty() && (heading_key(heading.text) == key || heading_key(heading.name) == key)) {
      return Match::same_letters;
    }
    constexpr auto kOthers =
        std::to_array<std::pair<std::string_view, Sense>>({{"component", component},
                                                           {"sensitivity", sensitivity},
                                                           {"distribution", distribution},
                                                           {"half_width", half_width}});
    for (const auto& [name, sense] : kOthers) {
      if (column == name && heading.senses.has(sense) && heading.rest.empty()) return Match::alias;
    }
    if (column == "sensitivity" && heading_key(heading.name) == "ci") return Match::weak;
  }
  return heading.role == column && !heading.foreign ? heading.match : Match::none;
}

}  // namespace gumshoe::jobs
