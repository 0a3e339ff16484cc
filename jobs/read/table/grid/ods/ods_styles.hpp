#pragma once

#include <map>
#include <optional>
#include <pugixml.hpp>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/sheet/shown_cell.hpp"

namespace gumshoe::jobs {

/// The styles of an ods file, as far as they change what a cell says.
class OdsStyles {
 public:
  struct CellStyle {
    const NumberFormat* format = nullptr;  ///< null if none is stated
    Font font;
    bool conditional = false;  ///< a condition may strike the cell through
  };

  /// The roots of styles.xml and content.xml, which must outlive this.
  OdsStyles(pugi::xml_node styles, pugi::xml_node content);

  [[nodiscard]] CellStyle of_cell(std::string_view name) const;
  /// The font of a span of text within text in the font `outer`.
  [[nodiscard]] Font of_span(std::string_view name, Font outer) const;
  [[nodiscard]] bool hides_sheet(std::string_view name) const;

 private:
  // What a style states itself. The rest comes from its parent.
  struct Stated {
    std::string_view parent;
    std::string_view data_style;
    std::optional<Font::Face> face;
    std::optional<bool> raised;
    std::optional<bool> struck;
    bool hidden = false;
    std::vector<std::string_view> conditional_styles;
  };
  using Family = std::map<std::string_view, Stated>;

  void add_style(pugi::xml_node style);
  /// From the furthest ancestor to the style itself.
  static std::vector<const Stated*> lineage(const Family& family, std::string_view name);
  static Font font_of(const std::vector<const Stated*>& styles, Font font);

  std::map<std::string_view, Font::Face> faces_;
  std::map<std::string_view, NumberFormat> formats_;
  Family cells_;
  Family spans_;
  Family sheets_;
};

}  // namespace gumshoe::jobs
