#include "jobs/read/table/grid/sheet/sheet_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Most comments say who checked what. The rest speak of a factor, a unit or a result's standing.
bool may_change_a_figure(const std::string& comment) {
  const std::string text = replace_all(fold(comment), " =", "=");
  return std::ranges::any_of(
      std::array{"k=", "%", "ppm", "10^", "μ", "relativ", "expand", "erweitert", "elargi", "withdr",
                 "exclu", "zuruckgez", "ausgeschl", "retir", "supersed", "outlier", "unit ",
                 "units"},
      [&](const char* sign) { return text.find(sign) != kNowhere; });
}

// A sheet has no quotes to tell a name such as "#1" from a comment.
bool starts_comment(const GridCell& first) {
  return first.kind == GridCell::Kind::text && first.text.starts_with('#') &&
         !(first.text.size() > 1 && is_digit(first.text[1]));
}

}  // namespace

void SheetBuilder::count(std::size_t line, std::size_t column, std::size_t bytes) {
  check_table_size(grid_.file, line, grid_.rows.size(), column + 1, ++cells_);
  unpacked_->charge(bytes);
}

void SheetBuilder::add(CellPosition at, ShownCell shown, bool row_hidden) {
  GridCell& cell = shown.cell;
  if (cell.text.empty()) return;
  if (grid_.rows.empty() || grid_.rows.back().line != at.line) {
    grid_.rows.push_back({.line = at.line, .comment = starts_comment(cell), .hidden = row_hidden});
  }
  count(at.line, at.column, cell.text.size() + cell.unit.size() + shown.struck_part.size());
  cell.line = at.line;
  cell.column = at.column;
  const auto list = [&](Cases& cases, const std::string& text) {
    if (cases.shown.empty()) cases.line = at.line;
    cases.shown.push_back(fmt::format("{} in {}", in_quotes(text), grid_.address(cell)));
  };
  if (!shown.struck_part.empty()) list(struck_parts_, shown.struck_part);
  // With a unit beside it, the scaled number is the same quantity.
  if (shown.scaled && cell.unit.empty() && scaled_.shown.empty()) list(scaled_, cell.text);
  grid_.rows.back().cells.push_back(std::move(cell));
}

void SheetBuilder::add_comment(CellPosition at, const std::string& text) {
  const std::string comment = tidy(text);
  if (comment.empty()) return;
  count(at.line, 0, comment.size());
  const bool weighty = may_change_a_figure(comment);
  if (weighty && weighty_comments_.shown.empty()) weighty_comments_.line = at.line;
  (weighty ? weighty_comments_.shown : other_comments_)
      .push_back(fmt::format("{} on {}", in_quotes(comment), grid_.address(at.line, at.column)));
}

void SheetBuilder::note_conditional_format() {
  conditional_format_ = true;
}

// A merged cell hides what lies under it, and speaks for the rows beside it. It does not spread
// sideways, as a title would.
void SheetBuilder::cover(const Range& range, std::vector<GridCell>& copies) {
  const auto& [first, last] = range;
  const GridCell* source = nullptr;
  auto row = std::ranges::lower_bound(grid_.rows, first.line, {}, &GridRow::line);
  for (; row != grid_.rows.end() && row->line <= last.line; ++row) {
    count(row->line, 0, source != nullptr ? source->text.size() + source->unit.size() : 0);
    if (source != nullptr) {
      GridCell& copy = copies.emplace_back(*source);
      copy.line = row->line;
      copy.merged = true;
    }
    auto cell = std::ranges::lower_bound(row->cells, first.column, {}, &GridCell::column);
    for (; cell != row->cells.end() && cell->column <= last.column; ++cell) {
      count(row->line, 0, 0);
      if (cell->line == first.line && cell->column == first.column) {
        cell->columns_spanned = std::min(last.column, limits::kColumns) - first.column + 1;
        source = &*cell;
      } else {
        cell->text.clear();
      }
    }
  }
}

void SheetBuilder::warn(const Cases& cases, std::string_view cause) {
  if (cases.shown.empty()) return;
  grid_.warnings.push_back(
      located(grid_.file, cases.line, fmt::format("{}: {}", cause, short_list(cases.shown))));
}

Grid SheetBuilder::finish() {
  std::vector<GridCell> copies;
  for (const Range& range : ranges_) cover(range, copies);
  std::ranges::stable_sort(copies, {}, &GridCell::line);
  auto next = copies.begin();
  for (GridRow& row : grid_.rows) {
    const auto first = next;
    while (next != copies.end() && next->line == row.line) ++next;
    const auto is_covered = [](const GridCell& cell) { return cell.text.empty(); };
    std::erase_if(row.cells, is_covered);
    if (first == next || row.cells.empty()) continue;
    // Only a damaged file has ranges that overlap.
    row.cells.insert(row.cells.end(), first, std::remove_if(first, next, is_covered));
    std::ranges::stable_sort(row.cells, {}, &GridCell::column);
    const auto same_column = [](const auto& a, const auto& b) { return a.column == b.column; };
    row.cells.erase(std::unique(row.cells.begin(), row.cells.end(), same_column), row.cells.end());
  }
  std::erase_if(grid_.rows, [](const GridRow& row) { return row.cells.empty(); });

  warn(struck_parts_, "text that is struck through within a cell is left out");
  warn(scaled_, "a number format divides by thousands, and its cells are read as they are shown");
  warn(weighty_comments_, "comments on cells are not acted on");
  if (!other_comments_.empty()) {
    grid_.format.push_back("comments not used: " + short_list(other_comments_));
  }
  if (conditional_format_) {
    grid_.warnings.push_back(located(
        grid_.file, 1,
        "conditional formatting may strike cells through or change their number format. It is "
        "not applied."));
  }
  return std::move(grid_);
}

}  // namespace gumshoe::jobs
