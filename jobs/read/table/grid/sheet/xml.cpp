#include "jobs/read/table/grid/sheet/xml.hpp"

#include <charconv>
#include <cstdint>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

}  // namespace

std::string_view local_name(pugi::xml_node node) {
  return without_prefix(node.name());
}

bool is_named(pugi::xml_node node, std::string_view name) {
  return local_name(node) == name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node, name); });
}

std::string_view attribute(pugi::xml_node node, std::string_view name) {
  return node
      .find_attribute([&](pugi::xml_attribute a) { return without_prefix(a.name()) == name; })
      .value();
}

bool is_set(pugi::xml_node node, std::string_view boolean_attribute) {
  return is_one_of(attribute(node, boolean_attribute), "1|true");
}

bool is_text(pugi::xml_node node) {
  return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata;
}

std::string text_in(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node node : element) {
    if (is_text(node)) text += node.value();
  }
  return text;
}

std::optional<std::size_t> parse_index(std::string_view text) {
  std::uint32_t index = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, index);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return index;
}

}  // namespace gumshoe::jobs
