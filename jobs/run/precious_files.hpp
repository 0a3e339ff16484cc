#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// What an output must never replace, whether or not the run reads it. Each function says what the
// file at `path` is, such as "a scenario", or gives "" for one that may be replaced.
namespace gumshoe::jobs {

enum class Written { result, samples };

std::string precious_file(const std::filesystem::path& path, Written output);
/// For the table called `name`, whose first line is `headings`.
std::string precious_file(const std::filesystem::path& path, std::string_view name,
                          std::string_view headings);

}  // namespace gumshoe::jobs
