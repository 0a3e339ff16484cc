#include "jobs/read/table/grid/xlsx/cell_styles.hpp"

#include <charconv>
#include <cstdint>
#include <map>

#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// From <font> or <rPr>.
Font font_of(pugi::xml_node properties) {
  Font font;
  for (const pugi::xml_node node : properties) {
    const std::string_view value = attribute(node, "val");
    if (is_named(node, "strike")) font.struck = value.empty() || is_set(node, "val");
    if (is_named(node, "vertAlign")) font.raised = value == "superscript";
    if (is_named(node, "name") || is_named(node, "rFont")) font.face = face_named(value);
  }
  return font;
}

constexpr std::size_t kEscapeSize = 7;

std::optional<char32_t> escape_at(std::string_view text) {
  if (text.size() < kEscapeSize || !text.starts_with("_x") || text[6] != '_') return std::nullopt;
  std::uint16_t code = 0;
  const char* end = text.data() + 6;
  if (std::from_chars(text.data() + 2, end, code, 16).ptr != end) return std::nullopt;
  return code;
}

}  // namespace

XlsxStyles::XlsxStyles(pugi::xml_node style_sheet) {
  std::map<std::size_t, std::size_t> positions;
  for (const pugi::xml_node node : child(style_sheet, "numFmts")) {
    const std::optional<std::size_t> id = parse_index(attribute(node, "numFmtId"));
    if (!id) continue;
    positions[*id] = formats_.size();
    formats_.emplace_back(attribute(node, "formatCode"));
  }
  std::vector<Font> fonts;
  for (const pugi::xml_node node : child(style_sheet, "fonts")) {
    if (is_named(node, "font")) fonts.push_back(font_of(node));
  }
  for (const pugi::xml_node node : child(style_sheet, "cellXfs")) {
    if (!is_named(node, "xf")) continue;
    constexpr std::size_t kFirstCustomId = 164;
    std::size_t id = parse_index(attribute(node, "numFmtId")).value_or(0);
    if (id >= kFirstCustomId && !positions.contains(id)) id = 0;
    const auto [position, is_new] = positions.try_emplace(id, formats_.size());
    if (is_new) formats_.push_back(NumberFormat::built_in(id));
    const std::size_t font = parse_index(attribute(node, "fontId")).value_or(0);
    cells_.emplace_back(position->second, font < fonts.size() ? fonts[font] : Font{});
  }
  for (const pugi::xml_node node : child(style_sheet, "dxfs")) {
    if (!is_named(node, "dxf")) continue;
    const FormatSection shown =
        NumberFormat(attribute(child(node, "numFmt"), "formatCode")).section_for(1);
    conditional_.push_back(font_of(child(node, "font")).struck || shown.exponent != 0 ||
                           !shown.after.empty());
  }
}

XlsxStyles::Style XlsxStyles::of_cell(std::string_view index) const {
  const std::size_t i = parse_index(index).value_or(0);
  if (i >= cells_.size()) return {formats_.data(), {}};
  return {&formats_[cells_[i].first], cells_[i].second};
}

bool XlsxStyles::changes_meaning(std::string_view index) const {
  const std::size_t i = parse_index(index).value_or(conditional_.size());
  return i < conditional_.size() && conditional_[i];
}

XlsxString::XlsxString(pugi::xml_node item) {
  for (const pugi::xml_node node : item) {
    if (is_named(node, "t")) runs_.emplace_back(unescaped(text_in(node)), std::nullopt);
    if (!is_named(node, "r")) continue;
    const pugi::xml_node properties = child(node, "rPr");
    runs_.emplace_back(unescaped(text_in(child(node, "t"))),
                       properties.empty() ? std::nullopt : std::optional(font_of(properties)));
  }
  std::erase_if(runs_, [](const auto& run) { return run.first.empty(); });
}

std::vector<TextRun> XlsxString::runs(const Font& of_cell) const {
  std::vector<TextRun> all;
  all.reserve(runs_.size());
  for (const auto& [text, font] : runs_) all.push_back({text, font.value_or(of_cell)});
  return all;
}

std::string unescaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    std::optional<char32_t> code = escape_at(text);
    if (!code) {
      result += text.front();
      text.remove_prefix(1);
      continue;
    }
    text.remove_prefix(kEscapeSize);
    const char32_t low = escape_at(text).value_or(0);
    if ((*code >> 10U) == 0x36 && (low >> 10U) == 0x37) {  // a surrogate pair
      code = 0x10000 + ((*code & 0x3FFU) << 10U) + (low & 0x3FFU);
      text.remove_prefix(kEscapeSize);
    }
    result += as_utf8(*code);
  }
  return result;
}

}  // namespace gumshoe::jobs
