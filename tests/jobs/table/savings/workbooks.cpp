#include "tests/jobs/table/savings/workbooks.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <cstdlib>
#include <stdexcept>

#include "jobs/read/text/text.hpp"

namespace gumshoe::testing {
namespace {

constexpr const char* kMain = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* kOffice =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

bool is_number(const std::string& text) {
  char* end = nullptr;
  std::strtod(text.c_str(), &end);
  return !text.empty() && *end == '\0';
}

std::string cell_xml(const std::string& text) {
  if (text.starts_with("<c")) return text;
  if (text.empty()) return "<c/>";
  if (is_number(text)) return fmt::format("<c><v>{}</v></c>", text);
  return fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)",
                     jobs::replace_all(text, "&", "&amp;"));
}

std::string relationship(const std::string& id, const char* type, const std::string& target) {
  return fmt::format(R"(<Relationship Id="{}" Type="{}/{}" Target="{}"/>)", id, kOffice, type,
                     target);
}

std::string document(const char* root, const std::string& content) {
  return fmt::format(R"(<{0} xmlns="{1}" xmlns:r="{2}">{3}</{0}>)", root, kMain, kOffice, content);
}

}  // namespace

std::string sheet_data(const Cells& rows) {
  std::string xml = "<sheetData>";
  for (const auto& row : rows) {
    xml += "<row>";
    for (const std::string& text : row) xml += cell_xml(text);
    xml += "</row>";
  }
  return xml + "</sheetData>";
}

Parts workbook_parts(const std::vector<Sheet>& sheets, const std::string& shared_strings,
                     bool dates_from_1904) {
  Parts parts;
  std::string list;
  std::string links = relationship("strings", "sharedStrings", "sharedStrings.xml") +
                      relationship("styles", "styles", "/xl/styles.xml");
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const std::string id = fmt::format("sheet{}", i + 1);
    list += fmt::format(R"(<sheet name="{}" r:id="{}" state="{}"/>)", sheets[i].name, id,
                        sheets[i].hidden ? "hidden" : "visible");
    links += relationship(id, "worksheet", "worksheets/" + id + ".xml");
    parts["xl/worksheets/" + id + ".xml"] = document("worksheet", sheets[i].xml);
  }
  parts["_rels/.rels"] = "<Relationships>" +
                         relationship("book", "officeDocument", "xl/workbook.xml") +
                         "</Relationships>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  parts["xl/workbook.xml"] = document(
      "workbook",
      fmt::format(R"(<workbookPr date1904="{}"/><sheets>{}</sheets>)", dates_from_1904, list));
  parts["xl/sharedStrings.xml"] = document("sst", shared_strings);
  parts["xl/styles.xml"] = document(
      "styleSheet",
      R"(<numFmts><numFmt numFmtId="164" formatCode="0.000"/>)"
      R"(<numFmt numFmtId="165" formatCode="[$-809]dd/mm/yyyy;@"/></numFmts>)"
      R"(<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="10"/>)"
      R"(<xf numFmtId="165"/></cellXfs>)");
  return parts;
}

std::string zipped(const Parts& parts, bool compress) {
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, xml] : parts) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
    zip_set_file_compression(archive, index, compress ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 0);
  }
  zip_stat_t stat;
  if (zip_close(archive) != 0 || zip_source_stat(memory, &stat) != 0 ||
      zip_source_open(memory) != 0) {
    throw std::runtime_error("cannot write a zip archive");
  }
  std::string bytes(stat.size, '\0');
  zip_source_read(memory, bytes.data(), bytes.size());
  zip_source_close(memory);
  zip_source_free(memory);
  return bytes;
}

std::string ods_workbook(const Cells& rows) {
  std::string xml;
  for (const auto& row : rows) {
    xml += "<table-row>";
    for (const std::string& text : row) {
      xml += is_number(text) ? fmt::format("<table-cell value-type='float' value='{}'/>", text)
                             : fmt::format("<table-cell><p>{}</p></table-cell>",
                                           jobs::replace_all(text, "&", "&amp;"));
    }
    xml += "</table-row>";
  }
  return zipped({{"content.xml", "<content><body><spreadsheet><table name='S'>" + xml +
                                     "</table></spreadsheet></body></content>"}},
                false);
}

}  // namespace gumshoe::testing
