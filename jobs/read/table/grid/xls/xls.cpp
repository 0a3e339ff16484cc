#include "jobs/read/table/grid/xls/xls.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "jobs/read/table/grid/sheet/sheet_builder.hpp"
#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/table/grid/xls/isolated.hpp"
#include "jobs/read/table/grid/xls/listing.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using namespace std::string_view_literals;
using CellSet = std::set<std::pair<std::size_t, std::size_t>>;  // lines and columns

[[noreturn]] void refuse_xls(const std::string& file) {
  refuse_workbook(
      file,
      "this xls workbook cannot be read: it is damaged, has a password, or holds what the "
      "reader of xls does not know. Save it as plain xlsx or as CSV.");
}

std::string_view take_up_to(std::string_view& text, char end) {
  const std::string_view taken = text.substr(0, text.find(end));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

// FreeXL gives a constant error, such as a pasted #N/A, as the number 1. Its record is easily found
// in the bytes: 0x0205, the size 8, row, column, format, the error's code and the flag 1.
CellSet error_cells(std::string_view bytes) {
  constexpr std::string_view kHead = "\x05\x02\x08\x00"sv;
  constexpr std::size_t kSize = 12;
  CellSet cells;
  for (std::size_t at = bytes.find(kHead); at != kNowhere && at + kSize <= bytes.size();
       at = bytes.find(kHead, at + 1)) {
    const auto byte = [&](std::size_t i) -> std::size_t {
      return static_cast<unsigned char>(bytes[at + i]);
    };
    if (byte(11) == 1) cells.emplace(byte(4) + 256 * byte(5) + 1, byte(6) + 256 * byte(7));
  }
  return cells;
}

ShownCell listed_cell(std::string_view kind, std::string_view text) {
  static const NumberFormat kGeneral;
  if (kind == "number") return shown_number(text, kGeneral, {}, false);
  return {
      {.text = tidy(text), .kind = kind == "date" ? GridCell::Kind::date : GridCell::Kind::text}};
}

Grid read_listed_sheet(std::string_view records, const CellSet& errors, SheetBuilder sheet) {
  std::pair<std::size_t, std::size_t> previous;
  while (!records.empty()) {
    std::string_view record = take_up_to(records, '\n');
    const std::string_view kind = take_up_to(record, ' ');
    const std::size_t line = parse_index(take_up_to(record, ' ')).value_or(0);
    const std::size_t column = parse_index(take_up_to(record, ' ')).value_or(0);
    if (std::exchange(previous, {line, column}) >= std::pair(line, column))
      refuse_xls(sheet.grid().file);
    ShownCell shown = listed_cell(kind, record);
    if (kind == "number" && is_one_of(record, "0|1") && errors.contains({line, column})) {
      shown.cell = {.text = "#error", .kind = GridCell::Kind::error};
    }
    sheet.add({line, column}, std::move(shown));
  }
  return sheet.finish();
}

}  // namespace

Grid read_xls(const SourceFile& file, const SheetChoice& choice) {
  const std::string listing =
      run_isolated(file.bytes, {limits::kXlsMemoryBytes, limits::kXlsSeconds}, list_xls)
          .value_or("");
  if (!listing.starts_with("sheet ")) refuse_xls(file.name);
  const CellSet errors = error_cells(file.bytes);
  UnpackedSize unpacked(file.name);
  std::vector<Sheet> sheets;
  for (std::string_view rest = listing; !rest.empty();) {
    std::string_view records = rest.substr(0, std::min(rest.find("\nsheet "), rest.size() - 1) + 1);
    rest.remove_prefix(records.size());
    take_up_to(records, ' ');
    const std::string name = tidy(take_up_to(records, '\n'));
    sheets.push_back({name, false, [&, records](const std::string& place) {
                        return read_listed_sheet(records, errors, {place, unpacked});
                      }});
  }
  Grid grid = read_chosen_sheet(file.name, sheets, choice);
  grid.formulas_read_as_empty = true;
  grid.warnings.push_back(
      {file.name + ": an xls workbook is read without its formulas, number formats (such as % or a "
                   "unit) and fonts, so superscripts, struck-through cells and hidden rows are not "
                   "seen. If it has any, save it as xlsx.",
       {file.name}});
  return grid;
}

}  // namespace gumshoe::jobs
