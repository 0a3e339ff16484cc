#include "jobs/read/table/grid/ods/ods.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/table/grid/ods/ods_styles.hpp"
#include "jobs/read/table/grid/sheet/sheet_builder.hpp"
#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// What the sheets of an ods file share.
struct OdsContext {
  Package& package;
  OdsStyles styles;
  std::size_t repeated_cells = 0;
};

std::size_t count_in(pugi::xml_node node, std::string_view name) {
  return std::max<std::size_t>(parse_index(attribute(node, name)).value_or(1), 1);
}

bool is_collapsed(pugi::xml_node node) {
  return is_one_of(attribute(node, "visibility"), "collapse|filter");
}

class OdsSheetReader {
 public:
  OdsSheetReader(OdsContext& context, const std::string& place)
      : context_(context), place_(place), sheet_(place, context.package.unpacked()) {}

  Grid read(pugi::xml_node table) {
    read_group(table, 0);
    return sheet_.finish();
  }

 private:
  struct ColumnStyle {
    std::string_view cell_style;
    bool hidden = false;
  };
  struct FilledCell {
    std::size_t column;
    std::size_t columns;
    std::size_t rows;
    ShownCell shown;
  };

  void check_depth(std::size_t depth) const {
    if (depth <= limits::kXmlNesting) return;
    refuse(place_, line_,
           fmt::format("the sheet is past the limit of {} levels of nesting", limits::kXmlNesting));
  }

  void read_group(pugi::xml_node group, std::size_t depth) {
    check_depth(depth);
    for (const pugi::xml_node node : group) {
      const std::string_view name = local_name(node);
      if (name == "table-column") {
        const std::size_t count =
            std::min(columns_.size() + count_in(node, "number-columns-repeated"), limits::kColumns);
        columns_.resize(count, {attribute(node, "default-cell-style-name"), is_collapsed(node)});
      } else if (name == "table-row") {
        read_rows(node);
      } else if (is_one_of(name,
                           "table-columns|table-header-columns|table-column-group|table-rows|table-"
                           "header-rows|table-row-group")) {
        read_group(node, depth + 1);
      }
    }
  }

  void count_repeats(std::size_t cells) {
    context_.repeated_cells += cells;
    if (context_.repeated_cells <= limits::kRepeatedCells) return;
    refuse(place_, line_,
           fmt::format("the workbook is past the limit of {} filled cells that repeat others",
                       limits::kRepeatedCells));
  }

  // Empty rows and cells are repeated to the edge of the sheet, and must cost nothing.
  void read_rows(pugi::xml_node row) {
    const std::size_t repeats = count_in(row, "number-rows-repeated");
    const std::vector<FilledCell> cells = filled_cells(row);
    count_repeats((repeats - 1) * cells.size());
    for (std::size_t line = line_; line < line_ + repeats && !cells.empty(); ++line) {
      for (const auto& [column, columns, rows, shown] : cells) {
        sheet_.add({line, column}, shown, is_collapsed(row));
        if (columns > 1 || rows > 1)
          sheet_.merge({line, column}, {line + rows - 1, column + columns - 1});
      }
    }
    line_ += repeats;
  }

  std::vector<FilledCell> filled_cells(pugi::xml_node row) {
    std::vector<FilledCell> cells;
    std::size_t next = 0;
    for (const pugi::xml_node node : row) {
      const bool covered = is_named(node, "covered-table-cell");
      if (!covered && !is_named(node, "table-cell")) continue;
      const std::size_t first = next;
      next += count_in(node, "number-columns-repeated");
      if (covered) continue;
      sheet_.add_comment({line_, first},
                         shown_text(paragraphs(child(node, "annotation"), {})).cell.text);
      for (std::size_t column = first; column < next; ++column) {
        ShownCell shown = read_styled(node, row, column);
        if (shown.cell.text.empty()) break;
        check_table_size(place_, line_, 0, column + 1, 0);
        if (column > first) count_repeats(1);
        cells.push_back({column, count_in(node, "number-columns-spanned"),
                         count_in(node, "number-rows-spanned"), std::move(shown)});
      }
    }
    return cells;
  }

  ShownCell read_styled(pugi::xml_node node, pugi::xml_node row, std::size_t column) {
    const ColumnStyle of_column = column < columns_.size() ? columns_[column] : ColumnStyle{};
    std::string_view name = attribute(node, "style-name");
    if (name.empty()) name = attribute(row, "default-cell-style-name");
    const OdsStyles::CellStyle style =
        context_.styles.of_cell(name.empty() ? of_column.cell_style : name);
    ShownCell shown = read_cell(node, style);
    shown.cell.hidden = shown.cell.hidden || of_column.hidden;
    if (style.conditional && !shown.cell.text.empty()) sheet_.note_conditional_format();
    return shown;
  }

  ShownCell read_cell(pugi::xml_node node, const OdsStyles::CellStyle& style) {
    static const NumberFormat kGeneral;
    static const NumberFormat kPercentage("General%");
    const auto as_kind = [&](std::string_view text, GridCell::Kind kind) {
      return ShownCell{{.text = tidy(text), .kind = kind, .struck = style.font.struck}};
    };
    ShownCell text = shown_text(paragraphs(node, style.font));
    const std::string_view formula = attribute(node, "formula");
    const std::string_view type = attribute(node, "value-type");
    const std::string_view value = attribute(node, "value");
    // Too narrow a column shows ###, and stores the number all the same.
    const bool error_text =
        text.cell.text.starts_with("Err:") ||
        (text.cell.text.starts_with('#') && text.cell.text.find_first_of("#0123456789", 1) != 1);
    if (!formula.empty() && error_text) return as_kind(text.cell.text, GridCell::Kind::error);
    if (is_one_of(type, "float|percentage|currency") && !value.empty()) {
      const NumberFormat& plain = type == "percentage" ? kPercentage : kGeneral;
      const bool stated = style.format != nullptr && style.format->code() != "#";
      return shown_number(value, stated ? *style.format : plain, style.font, false);
    }
    if (std::string_view date = attribute(node, "date-value"); type == "date" && !date.empty()) {
      if (date.ends_with("T00:00:00")) date = date.substr(0, date.find('T'));
      return as_kind(date, GridCell::Kind::date);
    }
    if (type == "time")
      return as_kind(text.cell.text.empty() ? attribute(node, "time-value") : text.cell.text,
                     GridCell::Kind::date);
    if (type == "boolean")
      return as_kind(is_set(node, "boolean-value") ? "TRUE" : "FALSE", GridCell::Kind::text);
    if (!formula.empty() && type != "string" && !child(node, "p")) {
      return as_kind("=" + std::string(formula.substr(formula.find('=') + 1)),
                     GridCell::Kind::error);
    }
    if (text.cell.text.empty())
      text = shown_text({{std::string(attribute(node, "string-value")), style.font}});
    text.cell.hidden = style.format != nullptr && style.format->hides_text();
    return text;
  }

  std::vector<TextRun> paragraphs(pugi::xml_node parent, const Font& font) {
    std::vector<TextRun> runs;
    for (const pugi::xml_node node : parent) {
      context_.package.unpacked().charge(1);
      if (!is_named(node, "p") && !is_named(node, "h")) continue;
      add_runs(node, font, 0, runs);
      runs.push_back({" ", font});
    }
    return runs;
  }

  void add_runs(pugi::xml_node parent, const Font& font, std::size_t depth,
                std::vector<TextRun>& runs) {
    check_depth(depth);
    for (const pugi::xml_node node : parent) {
      context_.package.unpacked().charge(1 + std::string_view(node.value()).size());
      if (is_text(node)) {
        runs.push_back({node.value(), font});
      } else if (is_one_of(local_name(node), "s|tab|line-break")) {
        runs.push_back({" ", font});
      } else if (!is_one_of(local_name(node), "annotation|note|ruby-text")) {
        add_runs(node, context_.styles.of_span(attribute(node, "style-name"), font), depth + 1,
                 runs);
      }
    }
  }

  OdsContext& context_;
  const std::string& place_;
  SheetBuilder sheet_;
  std::vector<ColumnStyle> columns_;
  std::size_t line_ = 1;
};

}  // namespace

Grid read_ods(Package& package, const SheetChoice& choice) {
  const std::string manifest = "META-INF/manifest.xml";
  if (package.has(manifest) && package.unpack(manifest).find("encryption-data") != kNowhere) {
    package.fail("the workbook has a password. Save it without one.");
  }
  const pugi::xml_document content = package.read("content.xml");
  const pugi::xml_document styles =
      package.has("styles.xml") ? package.read("styles.xml") : pugi::xml_document();
  OdsContext context{package, {styles.document_element(), content.document_element()}};
  std::vector<Sheet> sheets;
  for (const pugi::xml_node table :
       child(child(content.document_element(), "body"), "spreadsheet")) {
    if (!is_named(table, "table")) continue;
    sheets.push_back({tidy(attribute(table, "name")),
                      context.styles.hides_sheet(attribute(table, "style-name")),
                      [&context, table](const std::string& place) {
                        return OdsSheetReader(context, place).read(table);
                      }});
    if (sheets.size() > limits::kSheets) break;
  }
  return read_chosen_sheet(package.file(), sheets, choice);
}

}  // namespace gumshoe::jobs
