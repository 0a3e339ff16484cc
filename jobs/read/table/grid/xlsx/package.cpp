#include "jobs/read/table/grid/xlsx/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>

#include "gumshoe/error.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

zip_t* open_archive(const std::string& bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) return nullptr;
  zip_t* archive = zip_open_from_source(source, ZIP_RDONLY, nullptr);
  if (archive == nullptr) zip_source_free(source);
  return archive;
}

}  // namespace

Package::Package(const SourceFile& file)
    : name_(file.name), archive_(open_archive(file.bytes), zip_discard) {
  if (!file.bytes.starts_with("PK")) {
    fail("this is an old xls workbook or one with a password. Save it as plain xlsx or as CSV.");
  }
  if (!archive_) fail("the workbook is damaged or cut short. Save it again.");
  if (zip_name_locate(archive_.get(), "_rels/.rels", ZIP_FL_NOCASE) < 0) {
    fail("this is a zip archive but no xlsx workbook. Save the table as xlsx or as CSV.");
  }
}

void Package::fail(std::string_view message) const {
  throw InputError(fmt::format("{}: {}", name_, message), {name_});
}

void Package::charge(std::size_t bytes) {
  if (bytes > limits::kUnpackedWorkbookBytes - unpacked_) {
    fail(fmt::format("the workbook unpacks to more than the limit of {} MiB",
                     limits::kUnpackedWorkbookBytes >> 20U));
  }
  unpacked_ += bytes;
}

std::string Package::unpack(const std::string& part) {
  const std::string damaged =
      fmt::format("the workbook is damaged: its part {} cannot be unpacked", in_quotes(part));
  zip_stat_t stat;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stat) != 0) fail(damaged);
  charge(stat.size);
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
                            pugi::parse_default | pugi::parse_ws_pcdata_single)) {
    fail(fmt::format("its part {} is not valid XML. Save the workbook as xlsx again.",
                     in_quotes(part)));
  }
  return document;
}

std::vector<Package::Relationship> Package::relationships(const std::string& part) {
  constexpr std::size_t kLongestPartName = 1000;
  const std::filesystem::path path(part);
  const std::filesystem::path folder = path.parent_path();
  const pugi::xml_document document =
      read((folder / "_rels" / (path.filename().string() + ".rels")).generic_string());
  std::vector<Relationship> found;
  for (const pugi::xml_node node : document.document_element()) {
    const std::string_view type = attribute(node, "Type");
    const std::string_view target = attribute(node, "Target");
    if (target.empty() || target.size() > kLongestPartName) continue;
    found.push_back({std::string(attribute(node, "Id")),
                     std::string(type.substr(type.rfind('/') + 1)),
                     (folder / target).lexically_normal().relative_path().generic_string()});
    charge(found.back().part.size());
  }
  return found;
}

bool is_named(pugi::xml_node node, std::string_view name) {
  return local_name(node.name()) == name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node, name); });
}

std::string_view attribute(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute a) { return local_name(a.name()) == name; })
      .value();
}

bool is_set(pugi::xml_node node, std::string_view boolean_attribute) {
  return is_one_of(attribute(node, boolean_attribute), "1|true");
}

std::optional<std::size_t> parse_index(std::string_view text) {
  std::uint32_t index = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, index);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return index;
}

}  // namespace gumshoe::jobs
