#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jobs/read/table/grid/sheet/package.hpp"

namespace gumshoe::jobs {

/// How one part of an xlsx file refers to another (ECMA-376, part 2).
struct Relationship {
  std::string id;
  std::string type;  ///< the last word of its URI: "worksheet"
  std::string part;
};
using Relationships = std::vector<Relationship>;

/// What `part` refers to; "" stands for the package itself.
Relationships relationships_of(Package& package, const std::string& part);

/// The first such part, or "".
std::string part_of_type(const Relationships& relationships, std::string_view type);

}  // namespace gumshoe::jobs
