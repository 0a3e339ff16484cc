#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace gumshoe::engine {

std::filesystem::path folder_of(const std::filesystem::path& path);
/// A device, a pipe or a socket, which a rename must never replace.
bool is_device(const std::filesystem::path& path);
/// Differs on every call, in every process. It names files, and never touches a result.
std::uint64_t fresh_token();
/// An unused name on the same disk as `path`.
std::filesystem::path temporary_for(const std::filesystem::path& path);

/// Throws InputError if no file could be written at `path`. Call it before the work starts.
void check_writable(const std::filesystem::path& path);

/// Throws RunError if the disk that holds `path` has less room than `bytes`.
void check_free_space(const std::filesystem::path& path, double bytes);

/// Replaces the file in one step, or throws RunError and leaves the earlier one whole.
/// A device or a pipe is written to directly.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Puts a finished temporary file on the disk, then gives it its name.
void publish(const std::filesystem::path& temporary, const std::filesystem::path& path);

/// False, with errno set, if it fails. A file that cannot be flushed at all counts as flushed.
bool flush_to_disk(int descriptor);

}  // namespace gumshoe::engine
