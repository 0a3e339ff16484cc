#include "jobs/read/table/layout/crossed_headings.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/heading.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kFewestCrossed = 4;  // two names, each with a value and an uncertainty
constexpr std::size_t kMostLeadingColumns = 6;
constexpr std::size_t kMostCrossedQuantities = 32;
constexpr std::size_t kLongestCrossed = 200;  // bytes of a heading
constexpr std::string_view kJoiners = " _:@";

// Empty unless all of the text is understood, and it is a figure or belongs to one.
std::string plain_role(const std::string& text) {
  const Heading heading = parse_heading({text}, 0);
  const bool numbered =
      heading.role == "reading" && std::ranges::all_of(heading.leftover(), is_digit);
  const bool plain = (heading.leftover().empty() || numbered) && !heading.foreign &&
                     !is_one_of(heading.role, "lab|point|loop");
  return plain ? heading.role : "";
}

// "Reference", "relative": then the columns hold different quantities, not one for several names.
bool qualifies(const std::string& text) {
  using enum Sense;
  return text.size() > 2 &&
         senses_of(text).any({reference, derived, summary, relative, absolute, difference, value,
                              value_vague, value_weak, uncertainty, combined, expanded, type_a,
                              type_b, replicate});
}

bool is_complete(const CrossedHeadings& crossed) {
  std::set<std::string> names;
  std::set<std::string> quantities;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const auto& [column, each] : crossed) {
    names.insert(each.name);
    quantities.insert(each.quantity);
    if (each.name.empty() || !pairs.emplace(each.name, each.quantity).second) return false;
  }
  const auto count = [&](std::string_view role) {
    return std::ranges::count(quantities, role, plain_role);
  };
  const auto is_width = [](const std::string& text) {
    return parse_heading({text}, 0).is_any_uncertainty();
  };
  if (names.size() < 2 || std::ranges::any_of(names, qualifies) ||
      std::ranges::all_of(names, is_known_unit))
    return false;
  // One point may have more replicates than another.
  if (count("reading") > 1) return count("value") < 2 && pairs.size() >= 2 * names.size();
  return pairs.size() == names.size() * quantities.size() &&
         count("value") + count("reading") == 1 && std::ranges::any_of(quantities, is_width);
}

// A cell of the upper row reaches to the next one.
CrossedHeadings of_two_rows(const GridRow& upper, const GridRow& lower, bool names_above) {
  CrossedHeadings crossed;
  std::map<std::string, bool> is_quantity;
  for (const GridCell& cell : lower.cells) {
    const auto next = std::ranges::upper_bound(upper.cells, cell.column, {}, &GridCell::column);
    if (next == upper.cells.begin() || cell.merged) continue;
    CrossedHeading each{std::prev(next)->shown(), cell.shown(), cell.hidden};
    if (!names_above) std::swap(each.name, each.quantity);
    const auto [known, added] = is_quantity.try_emplace(each.quantity);
    if (added) known->second = !plain_role(each.quantity).empty();
    if (known->second) crossed.emplace(cell.column, std::move(each));
  }
  return crossed;
}

// Moves a unit or a k that starts the name to the quantity, and drops what joins the two.
void settle_start(CrossedHeading& each) {
  std::string& name = each.name;
  while (true) {
    name.erase(0, std::min(name.find_first_not_of(kJoiners), name.size()));
    const bool bracket = name.find_first_of("([") == 0;
    const std::size_t end =
        bracket ? name.find_first_of(")]") + 1 : name.find_first_of(kJoiners, 2);
    if (end == 0 || end >= name.size()) return;
    const std::string start = name.substr(0, end);
    if ((bracket || start.front() == '/') && !plain_role("u " + start).empty()) {
      each.quantity += " " + start;
    } else if (!is_one_of(start, "at|for|of|bei|für|à|pour|en|para")) {
      return;
    }
    name.erase(0, end);
  }
}

// The name ends each heading, or else starts it. `shared` is one name, with what joins it.
CrossedHeadings of_one_name(const GridRow& row, std::string_view shared, bool name_last) {
  const auto rest = [](std::string_view text, std::string_view part,
                       bool at_end) -> std::optional<std::string> {
    if (text.size() <= part.size() || !(at_end ? text.ends_with(part) : text.starts_with(part)))
      return std::nullopt;
    return std::string(text.substr(at_end ? 0 : part.size(), text.size() - part.size()));
  };
  std::set<std::string> quantities;
  for (const GridCell& cell : row.cells) {
    if (const auto quantity = rest(cell.text, shared, name_last)) quantities.insert(*quantity);
  }
  const auto is_other = [](const std::string& text) { return plain_role(text).empty(); };
  if (quantities.size() < 2 || quantities.size() > kMostCrossedQuantities ||
      std::ranges::any_of(quantities, is_other))
    return {};
  CrossedHeadings crossed;
  const char joiner = name_last ? shared.front() : shared.back();
  for (const GridCell& cell : row.cells) {
    CrossedHeading best;
    for (const std::string& quantity : quantities) {
      const std::optional<std::string> name = rest(cell.text, quantity, !name_last);
      if (name && (name_last ? name->front() : name->back()) == joiner &&
          quantity.size() > best.quantity.size())
        best = {*name, quantity, cell.hidden};
    }
    if (best.quantity.empty()) continue;
    if (name_last) settle_start(best);
    best.name.resize(best.name.find_last_not_of(" _:@,-") + 1);
    if (best.name.starts_with('(') && best.name.ends_with(')') && best.name.find(") ") == kNowhere)
      best.name = best.name.substr(1, best.name.size() - 2);
    crossed.emplace(cell.column, std::move(best));
  }
  return crossed;
}

CrossedHeadings of_one_row(const GridRow& row) {
  for (std::size_t c = 0; c < std::min(row.cells.size(), kMostLeadingColumns); ++c) {
    const std::string_view text = row.cells[c].text;
    if (text.size() > kLongestCrossed) continue;
    // The longest name first, or the "nm" of "633 nm Result" would go to the quantity.
    for (std::size_t size = text.size(); size-- > 1;) {
      for (const bool name_last : {true, false}) {
        const std::string_view shared = text.substr(name_last ? text.size() - size : 0, size);
        if (kJoiners.find(name_last ? shared.front() : shared.back()) == kNowhere) continue;
        CrossedHeadings crossed = of_one_name(row, shared, name_last);
        if (is_complete(crossed)) return crossed;
      }
    }
  }
  return {};
}

std::string bare_unit(const GridCell& cell) {
  const bool enclosed = cell.text.size() > 2 && cell.text.find_first_of("([") == 0;
  return enclosed ? cell.text.substr(1, cell.text.size() - 2) : cell.text;
}

bool holds_units(const GridRow& row) {
  return std::ranges::all_of(row.cells, [](const GridCell& cell) {
    return cell.merged || (cell.columns_spanned == 1 && is_known_unit(bare_unit(cell))) ||
           senses_of(cell.text).any({Sense::lab, Sense::unit, Sense::remark});
  });
}

// "Reported results", over all the rest.
bool says_only_results(const GridRow& row) {
  return std::ranges::all_of(row.cells, [](const GridCell& cell) {
    const Heading heading = parse_heading({cell.shown()}, 0);
    return heading.senses.only({Sense::value, Sense::filler, Sense::lab}) &&
           heading.leftover().empty() && heading.unit.empty() && !heading.k;
  });
}

}  // namespace

CrossedHeadings crossed_headings(std::span<const GridRow* const> rows) {
  if (rows.size() == 3 && says_only_results(*rows[0])) rows = rows.subspan(1);
  if (rows.size() == 3 && holds_units(*rows[2])) {
    CrossedHeadings crossed = of_two_rows(*rows[0], *rows[1], true);
    for (auto& [column, each] : crossed) {
      if (const GridCell* unit = rows[2]->at(column); unit != nullptr && !unit->merged)
        each.quantity += " [" + bare_unit(*unit) + "]";
    }
    return is_complete(crossed) ? crossed : CrossedHeadings();
  }
  if (rows.empty() || rows.size() > 2 || rows.back()->cells.size() < kFewestCrossed) return {};
  if (rows.size() == 1) return of_one_row(*rows[0]);
  for (const bool names_above : {false, true}) {
    CrossedHeadings crossed = of_two_rows(*rows[0], *rows[1], names_above);
    if (is_complete(crossed)) return crossed;
  }
  return {};
}

}  // namespace gumshoe::jobs
