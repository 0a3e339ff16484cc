#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/text/source_file.hpp"

struct zip;

namespace gumshoe::jobs {

/// The zip archive of XML parts that an xlsx file is (ECMA-376, part 2).
class Package {
 public:
  struct Relationship {
    std::string id;
    std::string type;  ///< the last word of its URI: "worksheet"
    std::string part;
  };

  /// `file` must outlive the package.
  explicit Package(const SourceFile& file);

  /// Refuses a part that is missing or damaged, or that takes the total past the size limit.
  pugi::xml_document read(const std::string& part);

  /// What `part` refers to; "" stands for the package itself.
  std::vector<Relationship> relationships(const std::string& part);

  /// Counts `bytes` towards the limit on the unpacked size.
  void charge(std::size_t bytes);

  [[noreturn]] void fail(std::string_view message) const;

 private:
  std::string unpack(const std::string& part);

  std::string name_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

// Writers differ in their namespace prefixes, so these go by local names.
bool is_named(pugi::xml_node node, std::string_view name);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::string_view attribute(pugi::xml_node node, std::string_view name);
bool is_set(pugi::xml_node node, std::string_view boolean_attribute);

std::optional<std::size_t> parse_index(std::string_view text);

}  // namespace gumshoe::jobs
