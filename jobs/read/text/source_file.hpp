#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace gumshoe::jobs {

/// A user's file, byte for byte.
struct SourceFile {
  std::string name;  ///< as messages show it
  std::string bytes;
};

/// Throws InputError if the file is missing, unreadable, a folder or past the size limit.
SourceFile read_source_file(const std::filesystem::path& path, const std::string& name);
SourceFile read_source_file(const std::filesystem::path& path);
/// Throws InputError past the size limit.
void check_file_size(const std::string& name, std::uintmax_t size);

/// The file as valid UTF-8 with '\n' line ends and no byte-order mark. Reads UTF-8, UTF-16 and
/// Windows-1252; an encoding that had to be guessed is added to `notes`.
std::string decode_text(const SourceFile& file, std::vector<std::string>& notes,
                        const std::string& encoding = "");

}  // namespace gumshoe::jobs
