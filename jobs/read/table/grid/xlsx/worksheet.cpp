#include "jobs/read/table/grid/xlsx/worksheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "jobs/read/table/grid/sheet/sheet_builder.hpp"
#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/table/grid/xlsx/relationships.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// "B7"
std::optional<CellPosition> parse_reference(std::string_view text) {
  std::size_t letters = 0;
  std::size_t column = 0;
  for (; letters < std::min<std::size_t>(text.size(), 3) && is_letter(text[letters]); ++letters) {
    column = 26 * column + (static_cast<unsigned char>(text[letters]) & 0x1FU);
  }
  const std::optional<std::size_t> line = parse_index(text.substr(letters));
  if (letters == 0 || !line) return std::nullopt;
  return CellPosition{*line, column - 1};
}

bool is_zero(std::string_view text) {
  const std::optional<PrintedNumber> number = parse_printed_number(text);
  return number && number->value == 0;
}

// A row or column can also be dragged shut.
bool is_hidden(pugi::xml_node node, std::string_view size) {
  return is_set(node, "hidden") || is_zero(attribute(node, size));
}

struct Formulas {
  std::size_t zeros = 0;
  std::size_t others = 0;  // with a stored result
};

Formulas count_formulas(pugi::xml_node rows) {
  Formulas formulas;
  for (const pugi::xml_node row : rows) {
    for (const pugi::xml_node cell : row) {
      if (!child(cell, "f")) continue;
      const std::string stored = tidy(text_in(child(cell, "v")));
      if (!stored.empty()) ++(is_zero(stored) ? formulas.zeros : formulas.others);
    }
  }
  return formulas;
}

class WorksheetReader {
 public:
  WorksheetReader(Package& package, const std::string& place, const WorkbookContext& context)
      : package_(package), context_(context), place_(place), sheet_(place, package.unpacked()) {
    sheet_.grid().dates_from_1904 = context.dates_from_1904;
  }

  Grid read(const std::string& part) {
    const pugi::xml_document document = package_.read(part);
    const pugi::xml_node sheet = document.document_element();
    for (const pugi::xml_node node : sheet) {
      if (is_named(node, "cols")) find_hidden_columns(node);
      if (is_named(node, "mergeCells")) find_merged(node);
      if (is_named(node, "conditionalFormatting")) check_conditions(node);
    }
    judge_formulas(count_formulas(child(sheet, "sheetData")));
    std::size_t line = 0;
    for (const pugi::xml_node row : child(sheet, "sheetData")) {
      if (!is_named(row, "row")) continue;
      const std::size_t next = parse_index(attribute(row, "r")).value_or(line + 1);
      if (next <= line) refuse(place_, next, "the workbook is damaged: its rows are out of order");
      line = next;
      read_row(row, line);
    }
    read_comments(part_of_type(relationships_of(package_, part), "comments"));
    return sheet_.finish();
  }

 private:
  void find_hidden_columns(pugi::xml_node columns) {
    for (const pugi::xml_node node : columns) {
      if (!is_hidden(node, "width")) continue;
      const std::size_t last =
          std::min(parse_index(attribute(node, "max")).value_or(0), limits::kColumns);
      const std::size_t first =
          std::max<std::size_t>(parse_index(attribute(node, "min")).value_or(last), 1);
      if (first <= last)
        std::fill_n(hidden_columns_.begin() + static_cast<std::ptrdiff_t>(first - 1),
                    last - first + 1, true);
    }
  }

  void find_merged(pugi::xml_node ranges) {
    for (const pugi::xml_node node : ranges) {
      const std::string_view range = attribute(node, "ref");
      const std::size_t colon = range.find(':');
      const std::optional<CellPosition> first = parse_reference(range.substr(0, colon));
      const std::optional<CellPosition> last = parse_reference(range.substr(colon + 1));
      if (first && last) sheet_.merge(*first, *last);
    }
  }

  void check_conditions(pugi::xml_node rules) {
    for (const pugi::xml_node rule : rules) {
      if (context_.styles.changes_meaning(attribute(rule, "dxfId")))
        sheet_.note_conditional_format();
    }
  }

  // Programs that write formulas without calculating them store 0 as each result.
  void judge_formulas(const Formulas& formulas) {
    zeros_are_placeholders_ = context_.needs_calculation && formulas.others == 0;
    const bool doubtful = context_.needs_calculation ? formulas.others > 0
                                                     : formulas.others == 0 && formulas.zeros > 1;
    if (!doubtful) return;
    sheet_.grid().warnings.push_back(located(
        place_, 1,
        fmt::format("{}, so their stored results may be out of date. To be sure, recalculate the "
                    "workbook in a spreadsheet program and save it.",
                    context_.needs_calculation
                        ? "the workbook asks for its formulas to be recalculated"
                        : "all the formulas on this sheet give 0")));
  }

  void read_row(pugi::xml_node row, std::size_t line) {
    const bool hidden = is_hidden(row, "ht");
    std::size_t next_column = 0;
    for (const pugi::xml_node node : row) {
      if (!is_named(node, "c")) continue;
      const std::size_t column =
          parse_reference(attribute(node, "r")).value_or(CellPosition{line, next_column}).column;
      if (column < next_column) {
        refuse(place_, line, "the workbook is damaged: its cells are out of order");
      }
      next_column = column + 1;
      ShownCell shown = read_cell(node, line);
      if (column < hidden_columns_.size() && hidden_columns_[column]) shown.cell.hidden = true;
      sheet_.add({line, column}, std::move(shown), hidden);
    }
  }

  ShownCell read_cell(pugi::xml_node node, std::size_t line) {
    const std::string_view type = attribute(node, "t");
    const XlsxStyles::Style style = context_.styles.of_cell(attribute(node, "s"));
    const auto text = [&](const std::vector<TextRun>& runs) {
      for (const TextRun& run : runs) package_.unpacked().charge(run.text.size());
      ShownCell shown = shown_text(runs);
      shown.cell.hidden = style.format->hides_text();
      return shown;
    };
    const auto as_kind = [&](std::string shown, GridCell::Kind kind) {
      return ShownCell{{.text = std::move(shown), .kind = kind, .struck = style.font.struck}};
    };
    if (type == "inlineStr") return text(XlsxString(child(node, "is")).runs(style.font));
    const pugi::xml_node value = child(node, "v");
    const pugi::xml_node formula = child(node, "f");
    const std::string stored = tidy(text_in(value));
    if (stored.empty() && (!formula || (type == "str" && !value.empty()))) return {};
    if (stored.empty() || (!formula.empty() && zeros_are_placeholders_)) {
      return as_kind("=" + tidy(text_in(formula)), GridCell::Kind::error);
    }
    if (type == "s") {
      const std::size_t index = parse_index(stored).value_or(context_.strings.size());
      if (index >= context_.strings.size()) {
        refuse(place_, line, "the workbook is damaged: a cell's text is missing");
      }
      return text(context_.strings[index].runs(style.font));
    }
    if (type == "b")
      return as_kind(is_one_of(stored, "0|false") ? "FALSE" : "TRUE", GridCell::Kind::text);
    if (type == "e") return as_kind(stored, GridCell::Kind::error);
    if (type == "d") return as_kind(stored, GridCell::Kind::date);
    if (type == "str") return text({{unescaped(stored), style.font}});
    return shown_number(stored, *style.format, style.font, context_.dates_from_1904);
  }

  void read_comments(const std::string& part) {
    if (part.empty() || !package_.has(part)) return;
    const pugi::xml_document document = package_.read(part);
    for (const pugi::xml_node node : child(document.document_element(), "commentList")) {
      const std::optional<CellPosition> at = parse_reference(attribute(node, "ref"));
      if (at)
        sheet_.add_comment(*at, shown_text(XlsxString(child(node, "text")).runs({})).cell.text);
    }
  }

  Package& package_;
  const WorkbookContext& context_;
  const std::string& place_;
  SheetBuilder sheet_;
  std::vector<bool> hidden_columns_ = std::vector<bool>(limits::kColumns);
  bool zeros_are_placeholders_ = false;
};

}  // namespace

Grid read_worksheet(Package& package, const std::string& part, const std::string& place,
                    const WorkbookContext& context) {
  return WorksheetReader(package, place, context).read(part);
}

}  // namespace gumshoe::jobs
