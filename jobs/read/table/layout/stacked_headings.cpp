// A header of several rows, in which one cell may stand over several columns.

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jobs/read/table/layout/crossed_headings.hpp"
#include "jobs/read/table/layout/header.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/units.hpp"

namespace gumshoe::jobs {
namespace {

// What the rows so far, from the bottom up, say of one column.
struct Stack {
  std::vector<std::string> pieces;
  std::vector<std::string> tags;
  bool hidden = false;
  Heading heading;
  bool repeated = false;  // another column has the same text or role

  void put_on_top(const std::string& piece) { pieces.insert(pieces.begin(), piece); }
};
using Stacks = std::map<std::size_t, Stack>;

void reparse(Stacks& stacks) {
  std::map<std::string, std::size_t> counts;
  for (auto& [column, stack] : stacks) {
    stack.heading = parse_heading(stack.pieces, column);
    ++counts[stack.heading.role.empty() ? " " + stack.heading.text : stack.heading.role];
  }
  for (auto& [column, stack] : stacks) {
    const Heading& heading = stack.heading;
    stack.repeated = heading.role != "lab" && heading.role != "reading" &&
                     counts[heading.role.empty() ? " " + heading.text : heading.role] > 1;
  }
}

// Text has no merged cells: a cell reaches as far right as the columns below it need it.
bool reaches(const Heading& upper, const Stack& lower) {
  const Heading& below = lower.heading;
  if (lower.repeated) return true;
  if (upper.role == "reading") return below.role.empty() && below.text.size() <= 3;
  if (!upper.senses.has(Sense::uncertainty) || upper.role == "value") return false;
  return is_one_of(below.role, "u_a|u_b") || is_one_of(below.text, "A|B") ||
         (upper.uncertainty == UncertaintyKind::unspecified && below.is_any_uncertainty()) ||
         (is_known_unit(below.text) && below.role.empty());
}

// Over one of several pairs of columns, "K" and "Se" are elements and no words of a heading.
bool names_group(const Heading& upper) {
  if (upper.senses.any({Sense::reference, Sense::derived})) return false;
  return upper.text.size() <= 2 || !upper.leftover().empty() || upper.senses.only({Sense::filler});
}

void put_tag(const Heading& upper, Stack& stack) {
  std::string tag = upper.text;
  if (!upper.unit.empty()) {
    for (const char* form : {" ({})", " [{}]", " / {}", ", {}", " in {}"}) {
      const std::string tail = fmt::format(fmt::runtime(form), upper.unit);
      if (tag.ends_with(tail)) tag.resize(tag.size() - tail.size());
    }
    if (tag != upper.text && stack.heading.unit.empty()) {
      stack.pieces.push_back("[" + upper.unit + "]");
    }
  }
  if (upper.k && stack.heading.is_any_uncertainty()) {
    stack.pieces.push_back(fmt::format("(k={})", *upper.k));
  }
  stack.tags.insert(stack.tags.begin(), tag);
}

void put_row(const GridRow& row, bool lowest, Stacks& stacks) {
  reparse(stacks);
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const GridCell& cell = row.cells[i];
    if (cell.merged || is_dash(cell.text)) continue;
    const std::string text = cell.shown();
    const Heading upper = parse_heading({text}, cell.column);
    const std::size_t next = i + 1 < row.cells.size() ? row.cells[i + 1].column : kNowhere;
    std::vector<Stack*> covered{&stacks[cell.column]};
    covered.front()->hidden = cell.hidden;
    for (auto at = stacks.upper_bound(cell.column); !lowest && at != stacks.end(); ++at) {
      const bool spanned = at->first < cell.column + cell.columns_spanned;
      if (at->first >= next ||
          (!spanned && (cell.columns_spanned > 1 || !reaches(upper, at->second))))
        break;
      covered.push_back(&at->second);
    }
    const bool over_values = std::ranges::any_of(covered, [](const Stack* stack) {
      return stack->repeated && stack->heading.role == "value";
    });
    const bool tag =
        over_values && names_group(upper) && (covered.size() > 1 || !is_known_unit(text));
    // Under "Uncertainty", A beside B is no ampere.
    if (upper.is_any_uncertainty() && covered.size() > 1 && covered[0]->heading.text == "A" &&
        covered[1]->heading.text == "B") {
      covered[0]->pieces = {"type A"};
      covered[1]->pieces = {"type B"};
    }
    for (Stack* stack : covered) {
      const Heading& below = stack->heading;
      // The label of a row of units or of points says nothing of the names under it.
      if (below.role == "lab" && below.match <= Match::alias) continue;
      if (upper.role == "lab" && below.role == "unit") stack->pieces.clear();
      if (tag) {
        put_tag(upper, *stack);
      } else if (covered.size() == 1 || !is_one_of(below.role, "point|loop|date|include|exclude")) {
        stack->put_on_top(text);
      }
    }
  }
}

}  // namespace

std::vector<Heading> stack_headings(std::span<const GridRow* const> rows) {
  Stacks stacks;
  for (std::size_t i = rows.size(); i-- > 0;) put_row(*rows[i], i + 1 == rows.size(), stacks);
  for (const auto& [column, crossed] : crossed_headings(rows)) {
    Stack& stack = stacks[column] = {.pieces = {crossed.quantity}, .hidden = crossed.hidden};
    stack.heading = parse_heading(stack.pieces, column);
    put_tag(parse_heading({crossed.name}, column), stack);
  }
  std::vector<Heading> headings;
  for (const auto& [column, stack] : stacks) {
    Heading& heading = headings.emplace_back(parse_heading(stack.pieces, column));
    heading.hidden = stack.hidden;
    heading.tag = join(stack.tags, ", ");
    if (!heading.tag.empty()) heading.text = heading.tag + " " + heading.text;
    heading.pieces.insert(heading.pieces.begin(), stack.tags.begin(), stack.tags.end());
  }
  return headings;
}

}  // namespace gumshoe::jobs
