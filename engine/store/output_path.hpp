#pragma once

#include <filesystem>
#include <optional>

// What the path of an output stands for.
namespace gumshoe::engine {

std::filesystem::path folder_of(const std::filesystem::path& path);
/// Where the symbolic links at `path` lead, whether or not a file is there yet.
std::filesystem::path target_of(std::filesystem::path path);
/// The open file of this process that `path` stands for: 1 for /dev/stdout, or a link to it.
std::optional<int> own_descriptor(const std::filesystem::path& path);
/// A device, a pipe, a socket or a process's open file. It is added to, and never replaced.
bool is_stream(const std::filesystem::path& path);

/// Throws InputError if no file could be written at `path`. Call it before the work starts.
void check_writable(const std::filesystem::path& path);
/// Throws RunError if the disk that holds `path` has less room than `bytes`.
void check_free_space(const std::filesystem::path& path, double bytes);

}  // namespace gumshoe::engine
