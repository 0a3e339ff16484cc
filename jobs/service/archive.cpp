#include "jobs/service/archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <filesystem>
#include <memory>

#include "gumshoe/error.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs::service {
namespace {

std::string entry_name(const std::string& name) {
  const auto path = std::filesystem::path(replace_all(name, "\\", "/")).lexically_normal();
  if (!path.has_filename() || path.is_absolute() || *path.begin() == ".." || path == "." ||
      printable(name) != name) {
    throw InputError(fmt::format("{} cannot name a file in an archive", in_quotes(name)), {name});
  }
  return path.string();
}

void ensure(bool done) {
  if (!done) throw RunError("the archive could not be made");
}

}  // namespace

std::string zip_archive(const std::map<std::string, std::string>& files) {
  if (files.empty()) throw InputError("an archive needs a file");
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  ensure(buffer != nullptr);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  ensure(archive != nullptr);
  zip_source_keep(buffer.get());
  for (const auto& [name, bytes] : files) {
    const std::string entry = entry_name(name);
    zip_source_t* source = zip_source_buffer(archive.get(), bytes.data(), bytes.size(), 0);
    const zip_int64_t index = zip_file_add(archive.get(), entry.c_str(), source, ZIP_FL_ENC_UTF_8);
    if (index < 0) zip_source_free(source);
    ensure(index >= 0);
    constexpr zip_uint32_t kPlainFile = 0100644U << 16U;
    zip_file_set_external_attributes(archive.get(), index, 0, ZIP_OPSYS_UNIX, kPlainFile);
  }
  ensure(zip_close(archive.get()) == 0);
  std::ignore = archive.release();

  zip_stat_t size;
  ensure(zip_source_stat(buffer.get(), &size) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(size.size, '\0');
  ensure(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

}  // namespace gumshoe::jobs::service
