#include "jobs/read/table/grid/sheet/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>

#include "gumshoe/error.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

zip_t* open_archive(const std::string& bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) return nullptr;
  zip_t* archive = zip_open_from_source(source, ZIP_RDONLY, nullptr);
  if (archive == nullptr) zip_source_free(source);
  return archive;
}

}  // namespace

void refuse_workbook(const std::string& file, std::string_view message) {
  throw InputError(fmt::format("{}: {}", file, message), {file});
}

void UnpackedSize::charge(std::size_t bytes) {
  if (bytes > limits::kUnpackedWorkbookBytes - bytes_) {
    refuse_workbook(file_, fmt::format("the workbook unpacks to more than the limit of {} MiB",
                                       limits::kUnpackedWorkbookBytes >> 20U));
  }
  bytes_ += bytes;
}

Package::Package(const SourceFile& file, UnpackedSize& unpacked)
    : file_(file.name), unpacked_(&unpacked), archive_(open_archive(file.bytes), zip_discard) {
  if (!archive_) fail("the workbook is damaged or cut short. Save it again.");
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Package::fail(std::string_view message) const {
  refuse_workbook(file_, message);
}

std::string Package::unpack(const std::string& part) {
  const std::string damaged =
      fmt::format("the workbook is damaged: its part {} cannot be unpacked", in_quotes(part));
  zip_stat_t stat;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stat) != 0) fail(damaged);
  unpacked_->charge(stat.size);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry(
      zip_fopen_index(archive_.get(), stat.index, 0), zip_fclose);
  if (!entry) fail(damaged);
  // The stated size may be false, so it bounds the reading but reserves nothing.
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (const zip_int64_t size = zip_fread(entry.get(), block.data(), block.size())) {
    if (size < 0 || bytes.size() + size > stat.size) fail(damaged);
    bytes.append(block.data(), size);
  }
  return bytes;
}

pugi::xml_document Package::read(const std::string& part) {
  const std::string bytes = unpack(part);
  // Each tag or attribute takes far more memory in the parsed tree than in the text.
  const auto items = std::ranges::count_if(bytes, [](char c) { return c == '<' || c == '='; });
  if (static_cast<std::size_t>(items) > limits::kXmlItems) {
    fail(fmt::format("the workbook's part {} is past the limit of {} XML tags and attributes",
                     in_quotes(part), limits::kXmlItems));
  }
  pugi::xml_document document;
  if (!document.load_buffer(bytes.data(), bytes.size(),
                            pugi::parse_default | pugi::parse_ws_pcdata)) {
    fail(fmt::format("its part {} is not valid XML. Save the workbook again.", in_quotes(part)));
  }
  return document;
}

}  // namespace gumshoe::jobs
