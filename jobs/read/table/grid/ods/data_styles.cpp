// OpenDocument spells out in elements what xlsx has in a format's code. They are turned into such
// a code, so that both are read by one rule.

#include "jobs/read/table/grid/ods/data_styles.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "jobs/read/table/grid/sheet/xml.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string literal_code(std::string_view text) {
  return '"' + replace_all(text, "\"", R"("\"")") + '"';
}

std::string digits_code(pugi::xml_node number) {
  constexpr std::size_t kMostDecimals = 30;
  const std::optional<std::size_t> stated = parse_index(attribute(number, "decimal-places"));
  const std::size_t most = std::min(stated.value_or(0), kMostDecimals);
  const bool optional = !number
                             .find_attribute([](pugi::xml_attribute a) {
                               return std::string_view(a.name()).ends_with(":decimal-replacement");
                             })
                             .empty();
  const std::size_t least = std::min(
      parse_index(attribute(number, "min-decimal-places")).value_or(optional ? 0 : most), most);
  std::string code = stated ? "0." + std::string(least, '0') + std::string(most - least, '#') : "#";
  for (const pugi::xml_node text : number) {
    if (is_named(text, "embedded-text")) code.insert(0, "#" + literal_code(text_in(text)));
    if (code.size() > limits::kFormatCodeBytes) break;
  }
  if (is_named(number, "scientific-number")) {
    const bool engineering = parse_index(attribute(number, "exponent-interval")).value_or(1) > 1;
    return (engineering ? "##" : "") + code + "E+00";
  }
  double factor =
      parse_printed_number(attribute(number, "display-factor")).value_or(PrintedNumber{1}).value;
  while (factor >= 1000 && std::isfinite(factor)) {
    code += ',';
    factor /= 1000;
  }
  return factor == 1 ? code : code + R"(" / display factor "0)";
}

std::string section_code(pugi::xml_node style) {
  if (is_named(style, "date-style") || is_named(style, "time-style")) return "yyyy-mm-dd";
  std::string code;
  for (const pugi::xml_node node : style) {
    const std::string_view name = local_name(node);
    if (name == "number" || name == "scientific-number") code += digits_code(node);
    if (is_one_of(name, "fraction|boolean|text-content")) code += "General";
    if (name == "text" || name == "currency-symbol") {
      const std::string text = literal_code(text_in(node));
      code += is_named(style, "percentage-style") ? replace_all(text, "%", R"("%")") : text;
    }
  }
  code.resize(std::min(code.size(), limits::kFormatCodeBytes + 1));
  return code.empty() ? R"("")" : code;
}

}  // namespace

std::map<std::string_view, NumberFormat> read_data_styles(
    const std::vector<pugi::xml_node>& lists) {
  std::map<std::string_view, std::pair<pugi::xml_node, std::string>> sections;
  for (const pugi::xml_node list : lists) {
    for (const pugi::xml_node style : list) {
      if (!is_one_of(
              local_name(style),
              "number-style|percentage-style|currency-style|date-style|time-style|text-style"))
        continue;
      sections[attribute(style, "name")] = {style, section_code(style)};
    }
  }
  std::map<std::string_view, NumberFormat> formats;
  for (const auto& [name, section] : sections) {
    std::string code;
    for (const pugi::xml_node node : section.first) {
      const auto applied = sections.find(attribute(node, "apply-style-name"));
      if (!is_named(node, "map") || applied == sections.end()) continue;
      const std::string condition =
          replace_all(replace_all(attribute(node, "condition"), "value()", ""), "!=", "<>");
      code += '[' + condition + ']' + applied->second.second + ';';
      if (code.size() > limits::kFormatCodeBytes) break;
    }
    formats.emplace(name, NumberFormat(code + section.second));
  }
  return formats;
}

}  // namespace gumshoe::jobs
