#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "gumshoe/error.hpp"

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

/// The file as valid UTF-8 with '\n' line ends and no byte-order mark. Unicode is known by its
/// bytes. Other text is in `encoding`, or else in a guessed code page, which is added to `notes`,
/// and to `warnings` if another is likely to give other text.
std::string decode_text(const SourceFile& file, std::vector<std::string>& notes,
                        const std::string& encoding = "", std::vector<Warning>* warnings = nullptr);

}  // namespace gumshoe::jobs
