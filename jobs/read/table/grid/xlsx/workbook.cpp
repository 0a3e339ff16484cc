#include "jobs/read/table/grid/xlsx/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jobs/read/table/grid/xlsx/worksheet.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using Relationships = std::vector<Package::Relationship>;

struct Sheet {
  std::string name;
  std::string part;
  bool hidden = false;
};

std::string part_of_type(const Relationships& relationships, std::string_view type) {
  const auto found = std::ranges::find(relationships, type, &Package::Relationship::type);
  return found != relationships.end() ? found->part : "";
}

std::vector<std::string> read_strings(Package& package, const std::string& part) {
  std::vector<std::string> strings;
  if (part.empty()) return strings;
  const pugi::xml_document document = package.read(part);
  for (const pugi::xml_node item : document.document_element()) {
    if (is_named(item, "si")) strings.push_back(string_text(item));
  }
  return strings;
}

std::vector<NumberFormat> read_formats(Package& package, const std::string& part) {
  std::vector<NumberFormat> formats;
  if (part.empty()) return formats;
  const pugi::xml_document document = package.read(part);
  std::map<std::string_view, NumberFormat> custom;
  for (const pugi::xml_node node : child(document.document_element(), "numFmts")) {
    custom[attribute(node, "numFmtId")] = parse_number_format(attribute(node, "formatCode"));
  }
  for (const pugi::xml_node node : child(document.document_element(), "cellXfs")) {
    if (!is_named(node, "xf")) continue;
    const std::string_view id = attribute(node, "numFmtId");
    const auto found = custom.find(id);
    formats.push_back(found != custom.end() ? found->second
                                            : built_in_format(parse_index(id).value_or(0)));
  }
  return formats;
}

std::vector<Sheet> list_sheets(const Package& package, pugi::xml_node workbook,
                               const Relationships& relationships) {
  std::map<std::string_view, std::string_view> parts;
  for (const auto& [id, type, part] : relationships) {
    if (type == "worksheet") parts[id] = part;
  }
  std::vector<Sheet> sheets;
  for (const pugi::xml_node node : child(workbook, "sheets")) {
    const auto found = parts.find(attribute(node, "id"));
    if (found == parts.end()) continue;  // a chart
    sheets.push_back({tidy(attribute(node, "name")), std::string(found->second),
                      is_one_of(attribute(node, "state"), "hidden|veryHidden")});
    if (sheets.size() > limits::kSheets) {
      package.fail(fmt::format("the workbook is past the limit of {} sheets", limits::kSheets));
    }
  }
  if (sheets.empty()) {
    package.fail("this is no workbook with sheets. Save the table as xlsx or as CSV.");
  }
  return sheets;
}

const Sheet& chosen_sheet(const Package& package, const std::vector<Sheet>& sheets,
                          const std::string& choice) {
  const std::string wanted = lower_case(tidy(choice));
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets) {
    if (lower_case(sheet.name) == wanted) return sheet;
    names.push_back(in_quotes(sheet.name));
  }
  const std::size_t number = parse_index(wanted).value_or(0);
  if (number >= 1 && number <= sheets.size()) return sheets[number - 1];
  package.fail(fmt::format("there is no sheet {}. The sheets are {}.", in_quotes(choice),
                           short_list(names)));
}

Grid read_sheet(Package& package, const Sheet& sheet, const WorkbookContext& context) {
  const std::string place =
      context.several_sheets ? fmt::format("{}[{}]", context.file, sheet.name) : context.file;
  Grid grid = read_worksheet(package, sheet.part, place, context);
  grid.format.push_back("sheet " + in_quotes(sheet.name));
  return grid;
}

// If no sheet is complete, the nearest is returned, so that the caller can say what it lacks.
Grid only_fitting_sheet(Package& package, const std::vector<Sheet>& sheets,
                        const WorkbookContext& context, const FitMeasure& fit) {
  Grid best{.file = context.file};
  Fit best_fit;
  std::vector<std::string> candidates;
  for (const bool hidden : {false, true}) {
    for (const Sheet& sheet : sheets) {
      if (sheet.hidden != hidden) continue;
      Grid grid = read_sheet(package, sheet, context);
      const Fit found = fit(grid);
      if (found.complete) candidates.push_back(in_quotes(sheet.name));
      if (best.rows.empty() || best_fit < found) {
        best = std::move(grid);
        best_fit = found;
      }
    }
    // What its author has hidden is never preferred to what the workbook shows.
    if (!best.rows.empty()) break;
  }
  if (candidates.size() > 1) {
    package.fail(fmt::format(
        "several sheets hold such a table: {}. Choose one with --sheet (the key 'sheet').",
        short_list(candidates)));
  }
  return best;
}

}  // namespace

Grid read_workbook(const SourceFile& file, const std::string& choice, const FitMeasure& fit) {
  Package package(file);
  const std::string main_part = part_of_type(package.relationships(""), "officeDocument");
  const pugi::xml_document document = package.read(main_part);
  const pugi::xml_node workbook = document.document_element();
  const Relationships relationships = package.relationships(main_part);
  const std::vector<Sheet> sheets = list_sheets(package, workbook, relationships);
  const WorkbookContext context{
      file.name, read_strings(package, part_of_type(relationships, "sharedStrings")),
      read_formats(package, part_of_type(relationships, "styles")),
      is_set(child(workbook, "workbookPr"), "date1904"), sheets.size() > 1};
  if (choice.empty()) return only_fitting_sheet(package, sheets, context, fit);
  return read_sheet(package, chosen_sheet(package, sheets, choice), context);
}

}  // namespace gumshoe::jobs
