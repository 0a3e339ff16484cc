#include "jobs/read/table/grid/xls/listing.hpp"

#include <fmt/core.h>
#include <freexl.h>

#include <cstdint>
#include <memory>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string cell_record(const FreeXL_CellValue& cell, unsigned line, unsigned column) {
  const auto record = [&](const char* kind, const auto& text) {
    return fmt::format("{} {} {} {}\n", kind, line, column, text);
  };
  switch (cell.type) {
    case FREEXL_CELL_INT: return record("number", cell.value.int_value);
    case FREEXL_CELL_DOUBLE: return record("number", cell.value.double_value);
    case FREEXL_CELL_TEXT:
    case FREEXL_CELL_SST_TEXT: return record("text", tidy(cell.value.text_value));
    case FREEXL_CELL_DATE:
    case FREEXL_CELL_DATETIME:
    case FREEXL_CELL_TIME:
      return record("date",
                    replace_all(replace_all(cell.value.text_value, " 00:00:00", ""), " ", "T"));
    default: return "";
  }
}

bool list_sheet(const void* workbook, std::uint16_t index, std::string& listing) {
  const char* name = nullptr;
  unsigned rows = 0;
  std::uint16_t columns = 0;
  if (freexl_get_worksheet_name(workbook, index, &name) != FREEXL_OK ||
      freexl_select_active_worksheet(workbook, index) != FREEXL_OK ||
      freexl_worksheet_dimensions(workbook, &rows, &columns) != FREEXL_OK) {
    return false;
  }
  listing += fmt::format("sheet {}\n", tidy(name != nullptr ? name : ""));
  for (unsigned row = 0; row < rows && columns > 0; ++row) {
    for (std::uint16_t column = 0; column < columns; ++column) {
      FreeXL_CellValue cell{};
      if (freexl_get_cell_value(workbook, row, column, &cell) != FREEXL_OK) return false;
      listing += cell_record(cell, row + 1, column);
    }
  }
  return true;
}

}  // namespace

std::string list_xls(const char* path) {
  const void* workbook = nullptr;
  const int status = freexl_open(path, &workbook);
  const std::unique_ptr<const void, int (*)(const void*)> owner(workbook, freexl_close);
  unsigned protection = 0;
  unsigned sheets = 0;
  if (status != FREEXL_OK ||
      freexl_get_info(workbook, FREEXL_BIFF_PASSWORD, &protection) != FREEXL_OK ||
      freexl_get_info(workbook, FREEXL_BIFF_SHEET_COUNT, &sheets) != FREEXL_OK) {
    return "";
  }
  if (protection == FREEXL_BIFF_OBFUSCATED) return "";
  std::string listing;
  for (unsigned index = 0; index < sheets; ++index) {
    if (!list_sheet(workbook, static_cast<std::uint16_t>(index), listing)) return "";
  }
  return listing;
}

}  // namespace gumshoe::jobs
