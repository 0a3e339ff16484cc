#include "jobs/read/table/layout/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/layout/layout.hpp"
#include "jobs/read/table/layout/row_judge.hpp"
#include "jobs/read/table/numbers.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostFurtherRows = 3;  // on each side of the anchor

// "10 V" may name a point, but "10.2" and "10.2 ± 0.1" are data.
bool is_datum(const GridCell& cell) {
  const std::optional<FigureText> figure = figure_in(cell);
  return figure && (figure->unit.empty() || !figure->width.empty() || figure->only_width);
}

std::size_t data_in(const GridRow& row) {
  return static_cast<std::size_t>(std::ranges::count_if(row.cells, is_datum));
}

std::vector<Heading> headings_for(std::span<const GridRow* const> rows, std::size_t line,
                                  const Account& account) {
  std::vector<Heading> headings = stack_headings(rows);
  for (const NamedColumn& named : account.options.named) {
    const std::optional<std::size_t> column = column_position(named.heading);
    if (!column || *column >= limits::kColumns) continue;
    const auto at = std::ranges::lower_bound(headings, *column, {}, &Heading::column);
    if (at == headings.end() || at->column != *column) headings.insert(at, {.column = *column});
  }
  for (Heading& heading : headings) heading.line = line;
  relate_headings(headings, account.wanted("d") != nullptr);
  apply_names(account.options.named, headings);
  return headings;
}

Fit fit_of(const std::vector<Heading>& headings, const Account& account) {
  const auto headed = std::ranges::count_if(headings, [](auto& h) { return !h.text.empty(); });
  Fit fit{.complete = true};
  for (const Column& column : account.columns) {
    Match best = Match::none;
    for (const Heading& heading : headings) {
      if (heading.text.empty()) continue;
      best = std::min(best, match_of(heading, column.name));
      const bool stands_in = (column.name == "u" && heading.is_any_uncertainty()) ||
                             (column.name == "value" && heading.role == "reading");
      const bool at_point = heading.role == "value" && column.name == "value" && headed > 2 &&
                            !heading.foreign && names_point_or_loop(heading.leftover());
      if (at_point) best = std::min(best, Match::weak);
      if (stands_in && !heading.foreign) best = std::min(best, heading.match);
    }
    // A sentence mentions results and laboratories too.
    if (best <= (headed > 1 ? Match::partial : Match::weak)) ++fit.columns;
    if (column.required && column.name != "u" && best > Match::weak) fit.complete = false;
  }
  return fit.columns == 0 ? Fit{} : fit;
}

// A piece of a heading, as against a name or a remark.
bool is_header_piece(const GridCell& cell) {
  if (is_dash(cell.text) || is_known_unit(cell.text)) return true;
  if (is_not_measured(cell.text) || figure_in(cell)) return false;
  if (cell.text.find_first_of("([/") == 0) return true;
  const Heading piece = parse_heading({cell.text}, 0);
  if (piece.senses.any({Sense::exclude, Sense::negation}) || cell.text.ends_with(':')) return false;
  return piece.is_any_uncertainty() || piece.leftover().size() <= (piece.senses.empty() ? 0 : 2) ||
         (display_width(piece.name) <= 2 && !is_digit(cell.text.front()));
}

class Band {
 public:
  Band(const GridRow& anchor, const Account& account) : anchor_(anchor) {
    std::set<std::string> roles;
    name_column_ = anchor.cells.front().column;
    bool has_lab = false;
    for (const Heading& heading : headings_for(std::array{&anchor}, 0, account)) {
      if (heading.role == "lab" && !std::exchange(has_lab, true)) name_column_ = heading.column;
      repeats_ = repeats_ || (!heading.role.empty() && !roles.insert(heading.role).second);
    }
    // The corner is blank, and the names stand under it.
    if (!has_lab && account.requires_column("lab") && name_column_ > 0) --name_column_;
  }

  [[nodiscard]] bool continues_below(const GridRow& row) const {
    std::vector<const GridCell*> pieces;
    std::set<std::string_view> texts;
    const GridCell* name = nullptr;
    bool in_gap = false;
    for (const GridCell& cell : row.cells) {
      if (cell.merged) continue;
      if (cell.kind == GridCell::Kind::error || is_limit(cell.text)) return false;
      if (cell.column <= name_column_) {
        name = &cell;
        continue;
      }
      pieces.push_back(&cell);
      texts.insert(cell.text);
      in_gap = in_gap || anchor_.at(cell.column) == nullptr;
    }
    // Points under "Value" and again under "u", and the row on which pandas names its index.
    if (name != nullptr && (in_gap || repeats_) && is_label(*name) &&
        (pieces.empty() ? repeats_ && anchor_.at(name->column) == nullptr
                        : recur(pieces, texts.size())))
      return true;
    if (std::ranges::all_of(texts, is_not_measured)) return false;
    if (name == nullptr)
      return data_in(row) == 0 || (in_gap && !has_fraction(pieces, texts.size()));
    return std::ranges::all_of(pieces, [](const GridCell* cell) { return is_header_piece(*cell); });
  }

  [[nodiscard]] bool continues_above(const GridRow& row) const {
    if (row.comment || row.cells.back().column > anchor_.cells.back().column) return false;
    const GridCell& first = row.cells.front();
    const bool pieces = std::all_of(row.cells.begin() + 1, row.cells.end(), is_header_piece);
    if (first.column > name_column_) {
      return row.cells.size() > 1 || (is_header_piece(first) && first.text.size() < 60);
    }
    if (row.cells.size() == 1)
      return anchor_.at(first.column) == nullptr && is_header_piece(first) &&
             senses_of(first.text).has(Sense::lab);
    if (anchor_.at(first.column) == nullptr) return !first.text.ends_with(':') || repeats_;
    if (repeats_ && row.cells.size() > 2) return true;
    return pieces && row.cells.size() > 2 && data_in(row) == 0;
  }

 private:
  static bool is_label(const GridCell& cell) {
    const std::vector<Word> words = words_of(cell.text);
    return words.size() == 1 &&
           words[0].senses.any({Sense::lab, Sense::point, Sense::point_vague, Sense::condition});
  }

  // Whether the cells are one run of different texts, over and over.
  static bool recur(const std::vector<const GridCell*>& cells, std::size_t distinct) {
    return distinct > 1 && cells.size() >= 2 * distinct && cells.size() % distinct == 0 &&
           std::equal(cells.begin() + static_cast<std::ptrdiff_t>(distinct), cells.end(),
                      cells.begin(),
                      [](const GridCell* a, const GridCell* b) { return a->text == b->text; });
  }

  // Points are named more than once, and replicates are counted; other numbers are data.
  static bool has_fraction(const std::vector<const GridCell*>& cells, std::size_t distinct) {
    return distinct * 2 > cells.size() && std::ranges::any_of(cells, [](const GridCell* cell) {
             return is_datum(*cell) && !std::ranges::all_of(cell->text, is_digit);
           });
  }

  const GridRow& anchor_;
  std::size_t name_column_ = 0;
  bool repeats_ = false;
};

// Printed tables number their columns in a row of its own.
bool numbers_columns(const Grid& grid, std::size_t i) {
  if (i + 1 >= grid.rows.size() || grid.rows[i].cells.size() < 3) return false;
  std::size_t count = 0;
  return !is_datum(grid.rows[i + 1].cells.front()) &&
         std::ranges::all_of(grid.rows[i].cells, [&](const GridCell& cell) {
           return heading_key(cell.text) == std::to_string(++count) && cell.text.size() <= 4 &&
                  cell.text.find_first_of(".,") == kNowhere;
         });
}

// With no word to go by, the header is the row of words that the first figures follow.
Header header_by_shape(const Grid& grid, const Account& account) {
  std::optional<std::size_t> words;
  std::size_t i = 0;
  for (; i < std::min(grid.rows.size(), limits::kTitleRows + 2); ++i) {
    const GridRow& row = grid.rows[i];
    if (row.comment || row.cells.size() == 1) continue;
    const bool as_wide = words && row.cells.size() >= grid.rows[*words].cells.size();
    if (data_in(row) > 0 || (as_wide && has_figure(row))) {
      if (row.cells.size() > 2 || !row.cells.front().text.ends_with(':')) break;
    } else if ((!words || as_wide) && i <= limits::kTitleRows) {
      words = i;
    }
  }
  if (words) return header_at(grid, *words, 0, account);
  if (i >= std::min(grid.rows.size(), limits::kTitleRows + 1))
    return header_at(grid, 0, 0, account);
  Header none{i, i, i, grid.rows[i].line};
  none.headings = headings_for({}, none.line, account);
  return none;
}

}  // namespace

Fit row_fit(const GridRow& row, const Account& account) {
  const std::size_t data = data_in(row);
  if (2 * data >= row.cells.size()) return {};
  std::vector<Heading> headings = headings_for(std::array{&row}, row.line, account);
  if (data > 0) {
    std::erase_if(headings, [](const Heading& heading) {
      return heading.match == Match::partial || figure_in({heading.text}).has_value();
    });
  }
  return fit_of(headings, account);
}

Header header_at(const Grid& grid, std::size_t anchor, std::size_t floor, const Account& account) {
  Header header{anchor, anchor, anchor + 1, grid.rows[anchor].line};
  const Band band(grid.rows[anchor], account);
  while (header.end < grid.rows.size() && header.end - anchor <= kMostFurtherRows &&
         band.continues_below(grid.rows[header.end])) {
    ++header.end;
  }
  // Markdown has a rule between its first two rows.
  const std::size_t step = grid.separator == '|' ? 2 : 1;
  while (header.first > floor && anchor - header.first < kMostFurtherRows &&
         grid.rows[header.first - 1].line + step >= grid.rows[header.first].line &&
         band.continues_above(grid.rows[header.first - 1])) {
    --header.first;
  }
  std::vector<const GridRow*> rows;
  for (std::size_t i = header.first; i < header.end; ++i) rows.push_back(&grid.rows[i]);
  header.headings = headings_for(rows, header.line, account);
  header.fit = fit_of(header.headings, account);
  if (numbers_columns(grid, header.end)) ++header.end;
  return header;
}

// The first complete row wins, so that a second table further down cannot hide the first. A
// comment serves only if no other row does: NumPy writes its header as one.
Header find_header(const Grid& grid, const Account& account) {
  std::size_t best = 0;
  Fit best_fit;
  for (const bool comments : {false, true}) {
    for (std::size_t i = 0; i < std::min(grid.rows.size(), limits::kTitleRows + 1); ++i) {
      if (grid.rows[i].comment != comments) continue;
      const Fit fit = row_fit(grid.rows[i], account);
      if (fit.complete && fit.columns > 1) {
        Header header = header_at(grid, i, 0, account);
        header.fit = std::max(header.fit, fit);
        return header;
      }
      if (best_fit < fit && (!comments || fit.complete)) {
        best = i;
        best_fit = fit;
      }
    }
  }
  if (best_fit.complete || best_fit.columns > 1) return header_at(grid, best, 0, account);
  return header_by_shape(grid, account);
}

std::string describe_header(const Header& header) {
  std::vector<std::string> texts;
  for (const Heading& heading : header.headings) {
    if (!heading.text.empty()) texts.push_back(in_quotes(heading.text));
  }
  if (texts.empty()) return " The table has no header.";
  return fmt::format(" The header has {}.", short_list(std::move(texts)));
}

}  // namespace gumshoe::jobs
