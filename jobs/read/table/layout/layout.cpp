#include "jobs/read/table/layout/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jobs/read/table/layout/rearrange.hpp"
#include "jobs/read/table/units.hpp"
#include "jobs/read/table/words/role.hpp"
#include "jobs/read/text/limits.hpp"

namespace gumshoe::jobs {
namespace {

bool is_turned_row(const GridRow& row) {
  return !row.comment && row.cells.size() > 1;
}

// Cells take the coordinates of the new grid. Account::in_file() turns them back.
Grid turned_grid(const Grid& grid) {
  std::map<std::size_t, GridRow> columns;
  for (const GridRow& row : grid.rows) {
    if (!is_turned_row(row)) continue;
    for (const GridCell& source : row.cells) {
      for (std::size_t i = 0; i < std::min(source.columns_spanned, limits::kTitleRows); ++i) {
        if (i > 0 && row.at(source.column + i) != nullptr) break;
        GridRow& turned = columns[source.column + i];
        GridCell& cell = turned.cells.emplace_back(source);
        cell.line = turned.line = source.column + i + 1;
        cell.column = row.line - 1;
        cell.hidden = source.hidden || row.hidden;
        cell.merged = i > 0;
        cell.columns_spanned = 1;
      }
    }
  }
  Grid turned{.file = grid.file,
              .separator = grid.separator,
              .dates_from_1904 = grid.dates_from_1904,
              .formulas_read_as_empty = grid.formulas_read_as_empty,
              .source = grid.source};
  for (auto& [column, row] : columns) turned.rows.push_back(std::move(row));
  return turned;
}

struct Turn {
  Grid grid;
  Fit fit;
};

// A column's number fits any arrangement, so it must not decide between them.
Account without_numbered_columns(const Account& account) {
  Account judge(account.columns, account.options, account.results);
  std::erase_if(judge.options.named, [](const NamedColumn& named) {
    return column_position(named.heading).has_value();
  });
  return judge;
}

bool has_numbered_columns(const Account& account, const Account& judge) {
  return judge.options.named.size() < account.options.named.size();
}

std::optional<Turn> better_turned(const Grid& grid, Fit upright, const Account& account) {
  const Account judge = without_numbered_columns(account);
  if (has_numbered_columns(account, judge)) upright = find_header(grid, judge).fit;
  if (upright.complete || grid.rows.size() > limits::kColumns) return std::nullopt;
  Turn turn{turned_grid(grid)};
  if (turn.grid.rows.size() < 2) return std::nullopt;
  const Header header = find_header(turn.grid, judge);
  turn.fit = header.fit;
  const bool uncertain = std::ranges::any_of(header.headings, [](const Heading& heading) {
    return heading.uncertainty != UncertaintyKind::none;
  });
  if (header.first > 1 || (turn.fit.columns < 2 && !uncertain) || !(upright < turn.fit))
    return std::nullopt;
  return turn;
}

bool rearrange(Header header, Account& account) {
  if (!account.results) return false;
  const Account judge = without_numbered_columns(account);
  // A column's number means one panel alone.
  const bool numbered = has_numbered_columns(account, judge);
  if (numbered) header = find_header(account.grid, judge);
  if (!numbered && stack_panels(header, account)) return true;
  return !account.turned &&
         (gather_quantities(header, account) || lift_corner_titles(header, account));
}

}  // namespace

void skip_rows(Account& account) {
  for (const std::string& entry : account.options.skip_rows) {
    const auto skipped = std::erase_if(account.grid.rows, [&](const GridRow& row) {
      if (!lists_row(entry, row, !account.turned)) return false;
      // The flag of a link skips that line of both tables.
      if (account.options.named_for_several && is_digit(entry.front())) {
        account.warn(row, fmt::format("the row {} is skipped", in_quotes(text_of(row))));
      }
      return true;
    });
    if (skipped > 0) account.format.push_back(fmt::format("row {} skipped", in_quotes(entry)));
    if (account.grid.rows.empty()) refuse(account.grid.file, 1, "--skip-rows leaves no row");
  }
}

bool names_point_or_loop(std::string_view title) {
  const std::vector<Word> words = words_of(title);
  const bool stated = title.find_first_of(":=0123456789") != kNowhere;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i].senses.any({Sense::point, Sense::loop})) return true;
    if (stated && words[i].senses.any({Sense::point_vague, Sense::loop_vague, Sense::condition})) {
      return true;
    }
    if (i > 0 && words[i - 1].is_number() && is_known_unit(words[i].text) &&
        !is_relative_unit(words[i].text)) {
      return true;
    }
  }
  return false;
}

Fit layout_fit(const Grid& grid, const Account& account) {
  if (grid.rows.empty()) return {};
  const Fit upright = find_header(grid, account).fit;
  const std::optional<Turn> turn = better_turned(grid, upright, account);
  return turn ? turn->fit : upright;
}

Layout find_layout(Grid grid, Account& account) {
  account.format = grid.format;
  account.warnings = grid.warnings;
  account.grid = std::move(grid);
  Header header = find_header(account.grid, account);
  const bool rearranged = rearrange(header, account);
  if (std::optional<Turn> turn =
          rearranged ? std::nullopt : better_turned(account.grid, header.fit, account)) {
    for (const GridRow& row : account.grid.rows) {
      if (!is_turned_row(row)) account.remarks.push_back({row.line, text_of(row)});
    }
    account.grid = std::move(turn->grid);
    account.turned = true;
    account.format.emplace_back("headings down the first column");
    rearrange(find_header(account.grid, account), account);
  }
  skip_rows(account);
  if (rearranged || account.turned || !account.options.skip_rows.empty()) {
    header = find_header(account.grid, account);
  }
  if (header.first > 0 && header.first < header.end && !account.turned && !rearranged) {
    account.format.push_back(fmt::format("header on line {}", header.line));
  }
  return read_body(std::move(header), account);
}

}  // namespace gumshoe::jobs
