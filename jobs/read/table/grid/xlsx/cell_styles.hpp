#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/sheet/shown_cell.hpp"

namespace gumshoe::jobs {

/// The styles part of an xlsx file, as far as it changes what a cell says.
class XlsxStyles {
 public:
  struct Style {
    const NumberFormat* format;
    Font font;
  };

  explicit XlsxStyles(pugi::xml_node style_sheet);

  /// By a cell's attribute `s`.
  [[nodiscard]] Style of_cell(std::string_view index) const;
  /// Whether the conditional format `dxfId` strikes through, or sets a number format.
  [[nodiscard]] bool changes_meaning(std::string_view index) const;

 private:
  std::vector<NumberFormat> formats_{NumberFormat()};
  std::vector<std::pair<std::size_t, Font>> cells_;  // with a position in formats_
  std::vector<bool> conditional_;
};

/// A shared or inline string, which may come in runs of different fonts.
class XlsxString {
 public:
  explicit XlsxString(pugi::xml_node item);

  [[nodiscard]] std::vector<TextRun> runs(const Font& of_cell) const;

 private:
  std::vector<std::pair<std::string, std::optional<Font>>> runs_;
};

/// Undoes the escapes _xHHHH_ (ECMA-376, 22.9.2.19).
std::string unescaped(std::string_view text);

}  // namespace gumshoe::jobs
