#include "jobs/read/table/body.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "jobs/read/table/numbers.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

bool is_marked_as_note(const GridRow& row) {
  const std::string lowered = lower_case(row.cells.front().text);
  return std::ranges::any_of(
      std::array{"*", "(", "[", "#", "%", "†", "‡", "¹", "²", "--", "==", "note", "source:"},
      [&](const char* start) { return lowered.starts_with(start); });
}

class RowJudge {
 public:
  RowJudge(const Grid& grid, const Header& header, const std::vector<Column>& columns)
      : grid_(grid), header_row_(grid.rows[header.row]) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const std::optional<Heading>& heading = header.matched[c];
      if (!heading) continue;
      wanted_.push_back(heading->column);
      if (columns[c].type == ColumnType::number) numeric_.push_back(heading->column);
    }
  }

  // A number, or the mark for a missing one, where one belongs.
  [[nodiscard]] bool has_figures(const GridRow& row) const {
    if (numeric_.empty()) return row.cells.size() > 1;
    return std::ranges::any_of(numeric_, [&](std::size_t column) {
      const GridCell* cell = row.at(column);
      return cell != nullptr && (cell->kind != GridCell::Kind::text ||
                                 looks_like_number(cell->text) || is_not_measured(cell->text));
    });
  }

  // "12.3 mV" or "O.5": a mistyped result, which must be refused rather than left out.
  [[nodiscard]] bool has_digits(const GridRow& row) const {
    return row.cells.size() > 1 && std::ranges::any_of(numeric_, [&](std::size_t column) {
             const GridCell* cell = row.at(column);
             return cell != nullptr && std::ranges::any_of(cell->text.substr(0, 4), is_digit);
           });
  }

  [[nodiscard]] bool has_wanted_cells(const GridRow& row) const {
    return std::ranges::any_of(wanted_, [&](std::size_t column) {
      const GridCell* cell = row.at(column);
      return cell != nullptr && !cell->merged;
    });
  }

  [[nodiscard]] bool repeats_header(const GridRow& row) const {
    return std::ranges::equal(row.cells, header_row_.cells, [](const auto& a, const auto& b) {
      return a.column == b.column && a.text == b.text;
    });
  }

  void check_separator(const GridRow& row) const {
    if (row.width == 0 || row.width >= header_row_.cells.size() || has_figures(row)) return;
    // Tabs have become spaces by now.
    for (const char other : {',', ';', ' '}) {
      const std::string& text = row.cells.front().text;
      const std::size_t last = text.rfind(other);
      const auto fields = static_cast<std::size_t>(std::ranges::count(text, other)) + 1;
      if (fields > 2 && fields == header_row_.cells.size() && text.find(':') == std::string::npos &&
          looks_like_number(text.substr(last + 1)) &&
          looks_like_number(text.substr(0, last).substr(text.rfind(other, last - 1) + 1))) {
        refuse(grid_.file, row.line,
               fmt::format("{} is not separated as the header is", in_quotes(text)));
      }
    }
  }

  // A separator too many shifts every later cell into the wrong column.
  void check_width(const GridRow& row, bool others_fit) const {
    const auto stray = std::ranges::find_if(row.cells, [&](const GridCell& cell) {
      return cell.column > header_row_.cells.back().column;
    });
    if (row.width <= header_row_.width) {
      // Empty headings at the end leave room for the overflow.
      if (stray == row.cells.end() || !is_digit(stray->text.front()) ||
          !may_hold_split_number(row)) {
        return;
      }
      refuse(grid_.file, row.line,
             fmt::format("{} stands under no heading. Give every column a heading, and put quotes "
                         "round a number with a decimal comma.",
                         in_quotes(stray->text)));
    }
    const bool overflows = stray != row.cells.end() && !stray->text.starts_with('#');
    if (!overflows && !(others_fit && may_hold_split_number(row))) return;
    refuse(grid_.file, row.line,
           fmt::format("the row has {} cells, but the header has {}. Give every column a heading, "
                       "and put quotes round a {} that holds the separator.",
                       row.width, header_row_.width,
                       grid_.separator == ',' ? "number with a decimal comma or a name" : "name"));
  }

  [[nodiscard]] std::size_t header_width() const { return header_row_.width; }

 private:
  [[nodiscard]] bool may_hold_split_number(const GridRow& row) const {
    return grid_.separator == ',' && std::ranges::any_of(numeric_, [&](std::size_t column) {
             const GridCell* whole = row.at(column);
             const GridCell* fraction = row.at(column + 1);
             return whole != nullptr && fraction != nullptr && is_digit(fraction->text.front()) &&
                    whole->text.find('.') == std::string::npos;
           });
  }

  const Grid& grid_;
  const GridRow& header_row_;
  std::vector<std::size_t> wanted_;
  std::vector<std::size_t> numeric_;
};

}  // namespace

bool reads_as_prose(const GridRow& row) {
  const std::string& text = row.cells.front().text;
  return is_marked_as_note(row) || text.find(':') != std::string::npos ||
         std::ranges::count(text, ' ') >= 3;
}

std::vector<const GridRow*> find_body(const Grid& grid, const Header& header,
                                      const std::vector<Column>& columns,
                                      std::vector<std::string>& format,
                                      std::vector<Warning>& warnings) {
  const RowJudge judge(grid, header, columns);
  std::size_t last_figures = 0;
  bool some_row_fits = false;
  for (std::size_t i = header.first_body; i < grid.rows.size(); ++i) {
    const GridRow& row = grid.rows[i];
    if (row.comment || !judge.has_figures(row)) continue;
    last_figures = i;
    some_row_fits = some_row_fits || row.width == judge.header_width();
  }

  std::vector<const GridRow*> body;
  std::vector<std::string> footnotes;
  std::vector<std::string> hidden;
  for (std::size_t i = header.first_body; i < grid.rows.size(); ++i) {
    const GridRow& row = grid.rows[i];
    const auto leave_out = [&](std::string_view reason) {
      warnings.push_back(located(
          grid.file, row.line,
          fmt::format("the row {} {} and is left out", in_quotes(row.cells.front().text), reason)));
    };
    if (row.comment) {
      if (row.cells.size() > 1 && judge.has_figures(row)) leave_out("is marked as a comment");
      continue;
    }
    if (judge.repeats_header(row)) continue;
    judge.check_separator(row);
    const bool at_foot = i > last_figures;
    const bool set_apart = at_foot && row.line > grid.rows[i - 1].line + 1;
    const bool words = !judge.has_figures(row) && !judge.has_digits(row);
    const bool remark =
        row.cells.size() == 1 ? reads_as_prose(row) || set_apart : reads_as_prose(row) && at_foot;
    if (at_foot && is_marked_as_note(row) && (words || set_apart)) {
      footnotes.push_back(std::to_string(row.line));
    } else if (!judge.has_wanted_cells(row) || (words && remark)) {
      leave_out("holds no data");
    } else {
      judge.check_width(row, some_row_fits);
      if (row.hidden) hidden.push_back(std::to_string(row.line));
      body.push_back(&row);
    }
  }
  if (!footnotes.empty()) format.push_back("footnote on line " + short_list(footnotes));
  if (!hidden.empty()) {
    warnings.push_back(located(grid.file, header.line,
                               "hidden rows are read like the others: " + short_list(hidden)));
  }
  return body;
}

}  // namespace gumshoe::jobs
