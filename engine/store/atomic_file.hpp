#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace gumshoe::engine {

/// Throws InputError if no file could be written at `path`. Call it before the work starts.
void check_writable(const std::filesystem::path& path);

/// Throws RunError if the disk that holds `path` has less room than `bytes`.
void check_free_space(const std::filesystem::path& path, double bytes);

/// Replaces the file in one step, or throws RunError and leaves the earlier one whole.
/// A device or a pipe is written to directly.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Puts a finished temporary file on the disk, then gives it its name.
void publish(const std::filesystem::path& temporary, const std::filesystem::path& path);

}  // namespace gumshoe::engine
