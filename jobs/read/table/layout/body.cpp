#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/table/layout/layout.hpp"
#include "jobs/read/table/layout/row_judge.hpp"
#include "jobs/read/table/words/figure_text.hpp"
#include "jobs/read/table/words/statement.hpp"

namespace gumshoe::jobs {
namespace {

// One cell, or a label and its setting: "Frequency:, 10 Hz".
bool may_be_title(const GridRow& row) {
  if (row.cells.size() == 1) return !row.cells.front().merged;
  const std::string& label = row.cells.front().text;
  if (row.cells.size() > 2 || row.comment) return false;
  const Senses senses = senses_of(label);
  return !senses.empty() && std::ranges::count(label, ' ') < 2 &&
         senses.only({Sense::point, Sense::point_vague, Sense::loop, Sense::loop_vague,
                      Sense::condition, Sense::specimen}) &&
         (label.ends_with(':') || words_of(label).size() == 1);
}

bool same_headings(const Header& a, const Header& b) {
  return std::ranges::equal(a.headings, b.headings, [](const Heading& x, const Heading& y) {
    return x.column == y.column && x.text == y.text;
  });
}

class BodyReader {
 public:
  explicit BodyReader(Account& account) : account_(account), rows_(account.grid.rows) {
    for (const GridRow& row : rows_) {
      if (row.cells.size() > 1 && figure_in(row.cells[1]))
        row_names_.insert(row.cells.front().text);
    }
  }

  Layout read(Header header) {
    std::size_t title = title_above(header.first, 0);
    for (std::size_t i = 0; i < header.first; ++i) add_remark(rows_[i]);
    while (true) {
      const RowJudge judge(header, account_);
      std::size_t next = header.end;
      while (next < rows_.size() && (rows_[next].comment || !judge.starts_header(rows_[next])))
        ++next;
      const bool last = next == rows_.size();
      std::size_t floor = next;
      while (floor > header.end && !holds_data(rows_[floor - 1], judge)) --floor;
      // A wide table's row of points holds figures too.
      floor = std::max(header.end,
                       std::min(floor, next - std::min(next, header.anchor - header.first)));
      Header following = last ? Header{next} : header_at(account_.grid, next, floor, account_);
      const std::size_t next_title = last ? kNowhere : title_above(following.first, header.end);

      start_block(title, header.line);
      const std::size_t start = header.end;
      if (layout_.parts.empty() || !same_headings(layout_.parts.back().header, header)) {
        layout_.parts.push_back({std::move(header)});
      }
      const std::size_t end = std::min(next_title, following.first);
      read_rows(start, end, judge);
      for (std::size_t i = end; i < following.first; ++i) add_remark(rows_[i]);
      if (last) break;
      header = std::move(following);
      title = next_title;
    }
    return finish();
  }

 private:
  static bool holds_data(const GridRow& row, const RowJudge& judge) {
    return !row.comment && judge.has_figures(row) &&
           !(may_be_title(row) && judge.header_width() != 1 &&
             (row.cells.size() == 2 || !is_bare_number(row.cells.front())));
  }

  void add_remark(const GridRow& row) {
    if (!account_.turned) account_.remarks.push_back({row.line, text_of(row)});
  }

  // Of the lines just above a header, the nearest that does more than qualify the figures.
  [[nodiscard]] std::size_t title_above(std::size_t below, std::size_t floor) const {
    std::size_t nearest = kNowhere;
    for (std::size_t i = below; i > floor && below - i < 3 && may_be_title(rows_[i - 1]); --i) {
      const GridRow& row = rows_[i - 1];
      if (floor > 0 && is_name_without_figures(i - 1, below + 1)) break;
      const std::string text = text_of(row);
      if (is_marked_as_note(row) && !row.comment) continue;
      if (names_point_or_loop(text)) return i - 1;
      if (nearest == kNowhere && !read_statement(text).of_uncertainty()) nearest = i - 1;
      if (i > 1 && rows_[i - 2].line + 1 < row.line) break;
    }
    return nearest;
  }

  void start_block(std::size_t title, std::size_t line) {
    if (title == kNowhere) {
      layout_.titles.push_back({line});
      return;
    }
    std::string text = text_of(rows_[title]);
    text.erase(0, std::min(text.find_first_not_of("#/ "), text.size()));
    if (text.ends_with(':')) text.pop_back();
    layout_.titles.push_back({rows_[title].line, std::move(text)});
  }

  // The same name has figures elsewhere, and does not start the row of data that it would head.
  [[nodiscard]] bool is_name_without_figures(std::size_t i, std::size_t headed) const {
    const std::string& name = rows_[i].cells.front().text;
    return rows_[i].cells.size() == 1 && row_names_.contains(name) &&
           (headed >= rows_.size() || rows_[headed].cells.front().text != name);
  }

  // A lone cell between the data is a title, or else a laboratory that has no result.
  [[nodiscard]] std::set<std::size_t> titles_among(std::size_t start, std::size_t end,
                                                   const RowJudge& judge) const {
    std::set<std::size_t> lone;
    std::set<std::size_t> titles;
    std::size_t points = 0;
    std::set<std::string_view> names;
    for (std::size_t i = start; i + 1 < end; ++i) {
      const GridRow& row = rows_[i];
      if (holds_data(row, judge)) names.insert(row.cells.front().text);
      if (!may_be_title(row) || holds_data(row, judge) || !holds_data(rows_[i + 1], judge) ||
          (is_marked_as_note(row) && !row.comment)) {
        continue;
      }
      if (is_name_without_figures(i, i + 1)) continue;
      if (!row.comment) lone.insert(i);
      const bool starts_again =
          !row.comment && !layout_.titles.back().text.empty() &&
          rows_[i + 1].cells.front().text == rows_[start].cells.front().text && i > start + 1 &&
          names.size() > 1 && !names.contains(row.cells.front().text);
      const bool names_point = names_point_or_loop(text_of(row));
      points += names_point ? 1 : 0;
      if (names_point || starts_again) titles.insert(i);
    }
    if (lone.size() < 2 || !lone.contains(start)) return titles;
    titles.insert(start);
    // Between "10 V" and "20 V", a word is a laboratory.
    if (points < 2) titles.merge(lone);
    return titles;
  }

  void read_rows(std::size_t start, std::size_t end, const RowJudge& judge) {
    std::size_t last_figures = 0;
    bool some_row_fits = false;
    for (std::size_t i = start; i < end; ++i) {
      if (rows_[i].comment || !judge.has_figures(rows_[i])) continue;
      last_figures = i;
      some_row_fits = some_row_fits || rows_[i].width == judge.header_width();
    }
    const std::set<std::size_t> titles = titles_among(start, end, judge);
    for (std::size_t i = start; i < end; ++i) {
      const GridRow& row = rows_[i];
      if (titles.contains(i)) {
        start_block(i, row.line);
        add_remark(row);
      } else if (is_data(i, i > last_figures, judge)) {
        judge.check_width(row, some_row_fits);
        if (row.hidden) hidden_.push_back(std::to_string(row.line));
        layout_.parts.back().rows.push_back({&row, layout_.titles.size() - 1});
      } else {
        add_remark(row);
      }
    }
  }

  bool is_data(std::size_t i, bool at_foot, const RowJudge& judge) {
    const GridRow& row = rows_[i];
    const auto leave_out = [&](std::string_view reason) {
      account_.warn(row, fmt::format("the row {} {} and is left out",
                                     quoted_remark(row.cells.front().text), reason));
      return false;
    };
    if (row.comment) {
      return row.cells.size() > 1 && judge.has_figures(row) && leave_out("is marked as a comment");
    }
    judge.check_separator(row);
    const bool set_apart = at_foot && i > 0 && row.line > rows_[i - 1].line + 1;
    const bool words = !judge.has_figures(row) && !judge.has_digits(row);
    const bool remark =
        row.cells.size() == 1 ? reads_as_prose(row) || set_apart : reads_as_prose(row) && at_foot;
    if (at_foot && is_marked_as_note(row) && (words || set_apart)) {
      footnotes_.push_back(std::to_string(row.line));
      return false;
    }
    const bool has_name = &row.cells.front() ==
                          row.at(rows_[layout_.parts.back().header.anchor].cells.front().column);
    return ((judge.has_wanted_cells(row) || has_name) && !(words && remark)) ||
           leave_out("holds no data");
  }

  Layout finish() {
    const std::size_t line = layout_.parts.front().header.line;
    if (!footnotes_.empty())
      account_.format.push_back("footnote on line " + short_list(footnotes_));
    if (!hidden_.empty()) {
      account_.warn(line, "hidden rows are read like the others: " + short_list(hidden_));
    }
    if (std::ranges::any_of(layout_.parts, [](const Part& part) { return !part.rows.empty(); })) {
      std::erase_if(layout_.parts, [](const Part& part) { return part.rows.empty(); });
    }
    for (Part& part : layout_.parts) add_blank_headings(part);
    return std::move(layout_);
  }

  static void add_blank_headings(Part& part) {
    std::vector<Heading>& headings = part.header.headings;
    for (const BodyRow& each : part.rows) {
      for (const GridCell& cell : each.row->cells) {
        const auto at = std::ranges::lower_bound(headings, cell.column, {}, &Heading::column);
        if (at != headings.end() && at->column == cell.column) continue;
        headings.insert(at, {.column = cell.column, .line = part.header.line});
      }
    }
  }

  Account& account_;
  const std::vector<GridRow>& rows_;
  std::set<std::string_view> row_names_;
  Layout layout_;
  std::vector<std::string> footnotes_;
  std::vector<std::string> hidden_;
};

}  // namespace

bool reads_as_prose(const GridRow& row) {
  const std::string& text = row.cells.front().text;
  return is_marked_as_note(row) || text.find_first_of(":=") != kNowhere ||
         std::ranges::count(text, ' ') >= 3;
}

Layout read_body(Header header, Account& account) {
  return BodyReader(account).read(std::move(header));
}

}  // namespace gumshoe::jobs
