#include "jobs/read/table/grid/xlsx/xlsx.hpp"

#include <map>

#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/table/grid/xlsx/relationships.hpp"
#include "jobs/read/table/grid/xlsx/worksheet.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

pugi::xml_document optional_part(Package& package, const std::string& part) {
  return part.empty() ? pugi::xml_document() : package.read(part);
}

std::vector<XlsxString> read_strings(Package& package, const std::string& part) {
  std::vector<XlsxString> strings;
  const pugi::xml_document document = optional_part(package, part);
  for (const pugi::xml_node item : document.document_element()) {
    if (is_named(item, "si")) strings.emplace_back(item);
  }
  return strings;
}

bool needs_calculation(pugi::xml_node settings) {
  const auto is_off = [&](std::string_view name) {
    return is_one_of(attribute(settings, name), "0|false");
  };
  return is_set(settings, "fullCalcOnLoad") || is_off("calcCompleted") ||
         (attribute(settings, "calcMode") == "manual" && is_off("calcOnSave"));
}

}  // namespace

Grid read_xlsx(Package& package, const SheetChoice& choice) {
  const std::string main_part = part_of_type(relationships_of(package, ""), "officeDocument");
  if (main_part.ends_with(".bin"))
    package.fail("this is an xlsb workbook. Save it as xlsx or as CSV.");
  const pugi::xml_document document = package.read(main_part);
  const pugi::xml_node workbook = document.document_element();
  const Relationships relationships = relationships_of(package, main_part);
  const WorkbookContext context{
      read_strings(package, part_of_type(relationships, "sharedStrings")),
      XlsxStyles(optional_part(package, part_of_type(relationships, "styles")).document_element()),
      is_set(child(workbook, "workbookPr"), "date1904"),
      needs_calculation(child(workbook, "calcPr"))};

  std::map<std::string_view, const std::string*> parts;
  for (const auto& [id, type, part] : relationships) {
    if (type == "worksheet") parts[id] = &part;
  }
  std::vector<Sheet> sheets;
  for (const pugi::xml_node node : child(workbook, "sheets")) {
    const auto found = parts.find(attribute(node, "id"));
    if (found == parts.end()) continue;  // a chart
    sheets.push_back({tidy(unescaped(attribute(node, "name"))),
                      is_one_of(attribute(node, "state"), "hidden|veryHidden"),
                      [&, part = found->second](const std::string& place) {
                        return read_worksheet(package, *part, place, context);
                      }});
    if (sheets.size() > limits::kSheets) break;
  }
  return read_chosen_sheet(package.file(), sheets, choice);
}

}  // namespace gumshoe::jobs
