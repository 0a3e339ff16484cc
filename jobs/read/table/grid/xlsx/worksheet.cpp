#include "jobs/read/table/grid/xlsx/worksheet.hpp"

#include <algorithm>
#include <optional>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

struct Position {
  std::size_t line = 0;
  std::size_t column = 0;
};

// "B7"
std::optional<Position> parse_reference(std::string_view text) {
  std::size_t letters = 0;
  std::size_t column = 0;
  for (; letters < std::min<std::size_t>(text.size(), 3) && is_letter(text[letters]); ++letters) {
    column = 26 * column + (static_cast<unsigned char>(text[letters]) & 0x1FU);
  }
  const std::optional<std::size_t> line = parse_index(text.substr(letters));
  if (letters == 0 || !line) return std::nullopt;
  return Position{*line, column - 1};
}

class SheetReader {
 public:
  SheetReader(Package& package, const std::string& place, const WorkbookContext& context)
      : package_(package),
        context_(context),
        grid_{.file = place, .dates_from_1904 = context.dates_from_1904} {}

  Grid read(pugi::xml_node sheet) {
    std::size_t line = 0;
    for (const pugi::xml_node row : child(sheet, "sheetData")) {
      if (!is_named(row, "row")) continue;
      const std::size_t next = parse_index(attribute(row, "r")).value_or(line + 1);
      if (next <= line) {
        refuse(grid_.file, next, "the workbook is damaged: its rows are out of order");
      }
      line = next;
      read_row(row, line);
    }
    for (const pugi::xml_node range : child(sheet, "mergeCells")) {
      find_merged(attribute(range, "ref"));
    }
    add_merged();
    return std::move(grid_);
  }

 private:
  void read_row(pugi::xml_node node, std::size_t line) {
    GridRow row{.line = line, .hidden = is_set(node, "hidden")};
    std::size_t next_column = 0;
    for (const pugi::xml_node item : node) {
      if (!is_named(item, "c")) continue;
      const std::size_t column =
          parse_reference(attribute(item, "r")).value_or(Position{line, next_column}).column;
      if (column < next_column) {
        refuse(grid_.file, line, "the workbook is damaged: its cells are out of order");
      }
      next_column = column + 1;
      GridCell cell = read_cell(item, line);
      if (cell.text.empty()) continue;
      cell.line = line;
      cell.column = column;
      count(cell, grid_.rows.size() + 1);
      row.cells.push_back(std::move(cell));
    }
    if (row.cells.empty()) return;
    const GridCell& first = row.cells.front();
    // A sheet has no quotes to tell a name such as "#1" from a comment.
    row.comment = first.kind == GridCell::Kind::text && first.text.starts_with('#') &&
                  !(first.text.size() > 1 && is_digit(first.text[1]));
    grid_.rows.push_back(std::move(row));
  }

  [[nodiscard]] GridCell read_cell(pugi::xml_node node, std::size_t line) const {
    const std::string_view type = attribute(node, "t");
    if (type == "inlineStr") return {string_text(child(node, "is"))};
    const pugi::xml_node value = child(node, "v");
    const std::string_view stored = trim(value.child_value());
    if (stored.empty()) {
      const pugi::xml_node formula = child(node, "f");
      if (!formula || (type == "str" && !value.empty())) return {};
      return {.text = "=" + tidy(formula.child_value()), .kind = GridCell::Kind::error};
    }
    if (type == "s") {
      const std::size_t index = parse_index(stored).value_or(context_.strings.size());
      if (index >= context_.strings.size()) {
        refuse(grid_.file, line, "the workbook is damaged: a cell's text is missing");
      }
      return {context_.strings[index]};
    }
    if (type == "b") return {stored == "0" ? "FALSE" : "TRUE"};
    if (type == "e") return {.text = tidy(stored), .kind = GridCell::Kind::error};
    if (type == "d") return {.text = tidy(stored), .kind = GridCell::Kind::date};
    if (type == "str") return {tidy(stored)};
    const std::size_t style = parse_index(attribute(node, "s")).value_or(0);
    return stored_number(stored,
                         style < context_.formats.size() ? context_.formats[style] : NumberFormat{},
                         context_.dates_from_1904);
  }

  // Shared strings and merged cells let a small file stand for a great deal of text.
  void count(const GridCell& cell, std::size_t rows) {
    check_table_size(grid_.file, cell.line, rows, cell.column + 1, ++cells_);
    package_.charge(cell.text.size());
  }

  // A merged cell speaks for the rows beside it. It does not spread sideways, as a title would.
  void find_merged(std::string_view range) {
    const std::size_t colon = range.find(':');
    const std::optional<Position> first = parse_reference(range.substr(0, colon));
    const std::optional<Position> last = parse_reference(range.substr(colon + 1));
    if (!first || !last) return;
    auto row = std::ranges::lower_bound(grid_.rows, first->line, {}, &GridRow::line);
    if (row == grid_.rows.end() || row->line != first->line) return;
    const GridCell* source = row->at(first->column);
    if (source == nullptr) return;
    for (++row; row != grid_.rows.end() && row->line <= last->line; ++row) {
      GridCell& copy = merged_.emplace_back(*source);
      copy.line = row->line;
      copy.merged = true;
      count(copy, 0);
    }
  }

  // The copies go in front, and so replace whatever lies hidden under a merged cell.
  void add_merged() {
    std::ranges::stable_sort(merged_, {}, &GridCell::line);
    auto next = merged_.begin();
    for (GridRow& row : grid_.rows) {
      const auto first = next;
      while (next != merged_.end() && next->line == row.line) ++next;
      if (first == next) continue;
      row.cells.insert(row.cells.begin(), first, next);
      std::ranges::stable_sort(row.cells, {}, &GridCell::column);
      const auto same_column = [](const GridCell& a, const GridCell& b) {
        return a.column == b.column;
      };
      row.cells.erase(std::unique(row.cells.begin(), row.cells.end(), same_column),
                      row.cells.end());
    }
  }

  Package& package_;
  const WorkbookContext& context_;
  Grid grid_;
  std::vector<GridCell> merged_;
  std::size_t cells_ = 0;
};

}  // namespace

std::string string_text(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node node : item) {
    if (is_named(node, "t")) text += node.child_value();
    if (is_named(node, "r")) text += child(node, "t").child_value();
  }
  // Excel's escapes for a carriage return, a line feed and a tab.
  for (const char* escape : {"_x000D_", "_x000A_", "_x0009_"}) {
    text = replace_all(text, escape, " ");
  }
  return tidy(text);
}

Grid read_worksheet(Package& package, const std::string& part, const std::string& place,
                    const WorkbookContext& context) {
  const pugi::xml_document document = package.read(part);
  return SheetReader(package, place, context).read(document.document_element());
}

}  // namespace gumshoe::jobs
