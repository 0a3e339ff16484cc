#include "jobs/read/table/grid/ods/ods_styles.hpp"

#include <algorithm>

#include "jobs/read/table/grid/ods/data_styles.hpp"
#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostAncestors = 16;
constexpr std::size_t kMostConditions = 16;

// "super 58%", or the height as in "33% 58%". A subscript's is negative.
bool is_raised(std::string_view position) {
  const std::string_view height = position.substr(0, position.find('%'));
  return position.starts_with("super") ||
         (is_digit(position.front()) && height.find_first_of("123456789") != kNowhere);
}

}  // namespace

OdsStyles::OdsStyles(pugi::xml_node styles, pugi::xml_node content) {
  for (const pugi::xml_node root : {styles, content}) {
    for (const pugi::xml_node font : child(root, "font-face-decls")) {
      faces_[attribute(font, "name")] = face_named(attribute(font, "font-family"));
    }
  }
  const std::vector lists{child(styles, "styles"), child(content, "automatic-styles")};
  formats_ = read_data_styles(lists);
  for (const pugi::xml_node list : lists) {
    for (const pugi::xml_node style : list) {
      if (is_named(style, "style")) add_style(style);
    }
  }
}

void OdsStyles::add_style(pugi::xml_node style) {
  Stated stated{attribute(style, "parent-style-name"), attribute(style, "data-style-name")};
  const pugi::xml_node text = child(style, "text-properties");
  for (const char* key : {"font-family", "font-name"}) {
    const std::string_view name = attribute(text, key);
    const auto declared = faces_.find(name);
    if (!name.empty()) stated.face = declared != faces_.end() ? declared->second : face_named(name);
  }
  if (const auto position = attribute(text, "text-position"); !position.empty())
    stated.raised = is_raised(position);
  for (const char* key : {"text-line-through-type", "text-line-through-style"}) {
    if (const auto line = attribute(text, key); !line.empty()) stated.struck = line != "none";
  }
  stated.hidden = attribute(child(style, "table-properties"), "display") == "false";
  for (const pugi::xml_node node : style) {
    if (is_named(node, "map") && stated.conditional_styles.size() < kMostConditions) {
      stated.conditional_styles.push_back(attribute(node, "apply-style-name"));
    }
  }
  const std::string_view family = attribute(style, "family");
  const std::string_view name = attribute(style, "name");
  if (name.empty()) return;
  if (family == "table-cell") cells_[name] = stated;
  if (family == "text") spans_[name] = stated;
  if (family == "table") sheets_[name] = stated;
}

std::vector<const OdsStyles::Stated*> OdsStyles::lineage(const Family& family,
                                                         std::string_view name) {
  std::vector<const Stated*> styles;
  for (auto found = family.find(name); found != family.end() && styles.size() < kMostAncestors;
       found = family.find(found->second.parent)) {
    styles.insert(styles.begin(), &found->second);
  }
  return styles;
}

Font OdsStyles::font_of(const std::vector<const Stated*>& styles, Font font) {
  for (const Stated* style : styles) {
    font = {style->face.value_or(font.face), style->raised.value_or(font.raised),
            style->struck.value_or(font.struck)};
  }
  return font;
}

OdsStyles::CellStyle OdsStyles::of_cell(std::string_view name) const {
  const std::vector<const Stated*> styles = lineage(cells_, name);
  CellStyle cell{.font = font_of(styles, {})};
  for (const Stated* style : styles) {
    if (style->data_style.empty()) continue;
    const auto found = formats_.find(style->data_style);
    cell.format = found != formats_.end() ? &found->second : nullptr;
  }
  cell.conditional =
      !styles.empty() &&
      std::ranges::any_of(styles.back()->conditional_styles, [&](std::string_view applied) {
        return font_of(lineage(cells_, applied), {}).struck;
      });
  return cell;
}

Font OdsStyles::of_span(std::string_view name, Font outer) const {
  return font_of(lineage(spans_, name), outer);
}

bool OdsStyles::hides_sheet(std::string_view name) const {
  const auto found = sheets_.find(name);
  return found != sheets_.end() && found->second.hidden;
}

}  // namespace gumshoe::jobs
