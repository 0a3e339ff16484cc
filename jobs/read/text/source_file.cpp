#include "jobs/read/text/source_file.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {

void check_file_size(const std::string& name, std::uintmax_t size) {
  if (size <= limits::kFileBytes) return;
  throw InputError(fmt::format("{}: the file is larger than the limit of {} MiB", name,
                               limits::kFileBytes >> 20U),
                   {name});
}

SourceFile read_source_file(const std::filesystem::path& path, const std::string& name) {
  SourceFile file{name, {}};
  const auto refuse = [&](const std::string& cause) {
    throw InputError(file.name + ": " + cause, {file.name});
  };
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) refuse("this is a folder, not a file");
  if (const auto size = std::filesystem::file_size(path, error); !error)
    check_file_size(name, size);

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
  if (!stream) refuse("cannot open the file: " + std::generic_category().message(errno));
  // A pipe has no size to check beforehand.
  std::array<char, 1U << 16U> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    file.bytes.append(block.data(), size);
    check_file_size(name, file.bytes.size());
  }
  if (std::ferror(stream.get()) != 0) {
    refuse("cannot read the file: " + std::generic_category().message(errno));
  }
  return file;
}

SourceFile read_source_file(const std::filesystem::path& path) {
  return read_source_file(path, printable(path.string()));
}

}  // namespace gumshoe::jobs
