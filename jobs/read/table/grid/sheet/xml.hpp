#pragma once

#include <cstddef>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>

// Writers differ in their namespace prefixes, so these go by local names.
namespace gumshoe::jobs {

std::string_view local_name(pugi::xml_node node);
bool is_named(pugi::xml_node node, std::string_view name);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::string_view attribute(pugi::xml_node node, std::string_view name);
bool is_set(pugi::xml_node node, std::string_view boolean_attribute);

bool is_text(pugi::xml_node node);
/// All the text directly in an element, which comments and CDATA sections split into pieces.
std::string text_in(pugi::xml_node element);

std::optional<std::size_t> parse_index(std::string_view text);

}  // namespace gumshoe::jobs
