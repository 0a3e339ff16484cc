#include "jobs/read/table/grid/xlsx/relationships.hpp"

#include <algorithm>
#include <filesystem>

#include "jobs/read/table/grid/sheet/xml.hpp"

namespace gumshoe::jobs {

Relationships relationships_of(Package& package, const std::string& part) {
  constexpr std::size_t kLongestPartName = 1000;
  const std::filesystem::path path(part);
  const std::filesystem::path folder = path.parent_path();
  const std::string list =
      (folder / "_rels" / (path.filename().string() + ".rels")).generic_string();
  Relationships found;
  if (!package.has(list)) return found;
  const pugi::xml_document document = package.read(list);
  for (const pugi::xml_node node : document.document_element()) {
    const std::string_view type = attribute(node, "Type");
    const std::string_view target = attribute(node, "Target");
    if (target.empty() || target.size() > kLongestPartName) continue;
    found.push_back({std::string(attribute(node, "Id")),
                     std::string(type.substr(type.rfind('/') + 1)),
                     (folder / target).lexically_normal().relative_path().generic_string()});
    package.unpacked().charge(found.back().part.size());
  }
  return found;
}

std::string part_of_type(const Relationships& relationships, std::string_view type) {
  const auto found = std::ranges::find(relationships, type, &Relationship::type);
  return found != relationships.end() ? found->part : "";
}

}  // namespace gumshoe::jobs
