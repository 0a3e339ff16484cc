#include "jobs/read/files/job_files.hpp"

#include <fmt/core.h>

#include "gumshoe/error.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

const std::string* in_memory(const Files& files, const std::filesystem::path& name) {
  for (const auto& [held, bytes] : files.memory) {
    if (std::filesystem::path(held).lexically_normal() == name.lexically_normal()) return &bytes;
  }
  return nullptr;
}

}  // namespace

std::filesystem::path path_on_disk(const Files& files, const std::filesystem::path& name) {
  return files.folder && in_memory(files, name) == nullptr ? *files.folder / name : "";
}

bool has_job_file(const Files& files, const std::filesystem::path& name) {
  std::error_code ignored;
  return in_memory(files, name) != nullptr ||
         std::filesystem::exists(path_on_disk(files, name), ignored);
}

SourceFile read_job_file(const Files& files, const std::filesystem::path& name) {
  const std::string shown = printable(name.string());
  const std::string* bytes = in_memory(files, name);
  if (bytes == nullptr && files.folder) return read_source_file(*files.folder / name, shown);
  if (bytes == nullptr) {
    std::vector<std::string> held;
    held.reserve(files.memory.size());
    for (const auto& file : files.memory) held.push_back(file.first);
    throw InputError(
        fmt::format("{}: the job has no file of this name.{}", shown, suggestion(shown, held)),
        {shown});
  }
  check_file_size(shown, bytes->size());
  return {shown, *bytes};
}

}  // namespace gumshoe::jobs
