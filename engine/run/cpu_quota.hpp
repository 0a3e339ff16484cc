#pragma once

#include <filesystem>
#include <optional>

namespace gumshoe::engine {

/// The cores' worth of time that this process's cgroups allow it, rounded up; empty if there is no
/// limit. Both versions of cgroups are read, through the files below `root`.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace gumshoe::engine
