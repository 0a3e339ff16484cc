#include "jobs/read/table/layout/row_judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/role.hpp"

namespace gumshoe::jobs {

bool is_marked_as_note(const GridRow& row) {
  const std::string lowered = lower_case(row.cells.front().text);
  const std::string mark = leading_mark(lowered);
  return (!mark.empty() && !mark.ends_with(' ')) ||
         std::ranges::any_of(std::array{"(", "[", "#", "%", "--", "==", "```", "note", "source:"},
                             [&](const char* start) { return lowered.starts_with(start); });
}

bool is_repeat_of(const GridCell& a, const GridCell& b) {
  return a.column == b.column && a.text == b.text;
}

bool has_figure(const GridRow& row) {
  return std::ranges::any_of(row.cells,
                             [](const auto& cell) { return figure_in(cell).has_value(); });
}

RowJudge::RowJudge(const Header& header, const Account& account)
    : account_(&account),
      anchor_(header.first < header.end ? &account.grid.rows[header.anchor] : nullptr),
      may_recur_(anchor_ != nullptr && (header.fit.columns > 0 || anchor_->cells.size() > 1)) {
  for (std::size_t i = header.first; i < std::max(header.end, header.first + 1); ++i) {
    width_ = std::max(width_, account.grid.rows[i].width);
    last_headed_ = std::max(last_headed_, account.grid.rows[i].cells.back().column);
  }
  std::vector<std::size_t> unknown;
  bool has_value = false;
  for (const Heading& heading : header.headings) {
    bool wanted = heading.is_any_uncertainty() || heading.role == "reading";
    bool numeric = wanted;
    for (const Column& column : account.columns) {
      if (match_of(heading, column.name) == Match::none) continue;
      wanted = true;
      numeric = numeric || column.type == ColumnType::number;
    }
    if (wanted) wanted_.push_back(heading.column);
    if (numeric) numeric_.push_back(heading.column);
    if (heading.role.empty()) unknown.push_back(heading.column);
    has_value = has_value || heading.role == "value";
    // Replicates run on to the right of their heading.
    if (heading.role == "reading" && heading.column == last_headed_) last_headed_ = kNowhere;
  }
  if (account.requires_column("value") && !has_value) {
    for (auto* list : {&wanted_, &numeric_})
      list->insert(list->end(), unknown.begin(), unknown.end());
  }
}

bool RowJudge::has_figures(const GridRow& row) const {
  if (numeric_.empty()) return row.cells.size() > 1;
  return std::ranges::any_of(numeric_, [&](std::size_t column) {
    const GridCell* cell = row.at(column);
    return cell != nullptr && (cell->kind != GridCell::Kind::text || figure_in(*cell) ||
                               is_not_measured(cell->text) || is_limit(cell->text));
  });
}

bool RowJudge::has_digits(const GridRow& row) const {
  return row.cells.size() > 1 && std::ranges::any_of(numeric_, [&](std::size_t column) {
           const GridCell* cell = row.at(column);
           return cell != nullptr && std::ranges::any_of(cell->text.substr(0, 4), is_digit);
         });
}

bool RowJudge::has_wanted_cells(const GridRow& row) const {
  return wanted_.empty() || std::ranges::any_of(wanted_, [&](std::size_t column) {
           const GridCell* cell = row.at(column);
           return cell != nullptr && !cell->merged;
         });
}

bool RowJudge::starts_header(const GridRow& row) const {
  if (!may_recur_) return false;
  if (std::ranges::equal(row.cells, anchor_->cells, is_repeat_of)) return true;
  if (row.cells.size() < 2 || row.comment || has_digits(row)) return false;
  // Columns that are named by their numbers would make a header of any row of words.
  if (!account_->options.named.empty() && !is_repeat_of(row.cells.front(), anchor_->cells.front()))
    return false;
  const Fit fit = row_fit(row, *account_);
  return fit.complete && fit.columns > 1;
}

void RowJudge::check_separator(const GridRow& row) const {
  if (anchor_ == nullptr || row.width == 0 || row.width >= anchor_->cells.size() ||
      has_figures(row))
    return;
  // Tabs have become spaces by now.
  for (const char other : {',', ';', ' '}) {
    const std::string& text = row.cells.front().text;
    const std::size_t last = text.rfind(other);
    const auto fields = static_cast<std::size_t>(std::ranges::count(text, other)) + 1;
    if (fields > 2 && fields == anchor_->cells.size() && text.find(':') == std::string::npos &&
        looks_like_number(text.substr(last + 1)) &&
        looks_like_number(text.substr(0, last).substr(text.rfind(other, last - 1) + 1))) {
      account_->refuse(
          row,
          fmt::format("{} is not separated as the header is. Mend it, or leave it out with {}.",
                      in_quotes(text), account_->row_flag("skip-rows", row)));
    }
  }
}

void RowJudge::check_width(const GridRow& row, bool others_fit) const {
  if (last_headed_ == kNowhere || (anchor_ != nullptr && !may_recur_)) return;
  const auto stray = std::ranges::find_if(
      row.cells, [&](const GridCell& cell) { return cell.column > last_headed_; });
  const std::string skip = account_->row_flag("skip-rows", row);
  if (row.width <= width_) {
    // Empty headings at the end leave room for the overflow.
    if (stray == row.cells.end() || !is_digit(stray->text.front()) || !may_hold_split_number(row) ||
        std::ranges::any_of(account_->options.named, [&](const NamedColumn& named) {
          return column_position(named.heading) == stray->column;
        })) {
      return;
    }
    account_->refuse(
        *stray, fmt::format("{} stands under no heading. Put quotes round a number with a decimal "
                            "comma, or say what the column is, as with --column ignore={}.",
                            in_quotes(stray->text), stray->column + 1));
  }
  const bool overflows = stray != row.cells.end() && !stray->text.starts_with('#');
  if (!overflows && !(others_fit && may_hold_split_number(row))) return;
  const auto is_named = [&](const GridCell& cell) {
    return std::ranges::any_of(account_->options.named, [&](const NamedColumn& named) {
      return column_position(named.heading) == cell.column;
    });
  };
  if (overflows && std::all_of(stray, row.cells.end(), is_named)) return;
  account_->refuse(
      overflows ? Spot(*stray) : Spot(row),
      fmt::format(
          "the row has {} cells, but the header has {}. Put quotes round a {} that holds the "
          "separator, name the further columns with --column, or leave the row out with {}.",
          row.width, width_,
          account_->grid.separator == ',' ? "number with a decimal comma or a name" : "name",
          skip));
}

bool RowJudge::may_hold_split_number(const GridRow& row) const {
  return account_->grid.separator == ',' && !account_->turned &&
         std::ranges::any_of(numeric_, [&](std::size_t column) {
           const GridCell* whole = row.at(column);
           const GridCell* fraction = row.at(column + 1);
           return whole != nullptr && fraction != nullptr && is_digit(whole->text.back()) &&
                  is_digit(fraction->text.front()) && whole->text.find('.') == std::string::npos;
         });
}

}  // namespace gumshoe::jobs
