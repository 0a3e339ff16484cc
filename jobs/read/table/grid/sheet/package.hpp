#pragma once

#include <cstddef>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "jobs/read/text/source_file.hpp"

struct zip;

namespace gumshoe::jobs {

/// Counts what a workbook unpacks to. Compression, shared strings and merged or repeated cells all
/// let a small file stand for a great deal of text.
class UnpackedSize {
 public:
  explicit UnpackedSize(std::string file) : file_(std::move(file)) {}

  /// Refuses the workbook once the total is past the limit.
  void charge(std::size_t bytes);

 private:
  std::string file_;
  std::size_t bytes_ = 0;
};

/// The zip archive of XML parts that an xlsx or ods file is.
class Package {
 public:
  /// Both must outlive the package.
  Package(const SourceFile& file, UnpackedSize& unpacked);

  [[nodiscard]] bool has(const std::string& part) const;

  /// Refuses a part that is missing or damaged, or that takes the total past the size limit.
  pugi::xml_document read(const std::string& part);
  std::string unpack(const std::string& part);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] UnpackedSize& unpacked() const { return *unpacked_; }
  [[noreturn]] void fail(std::string_view message) const;

 private:
  std::string file_;
  UnpackedSize* unpacked_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// Throws InputError: "file: message".
[[noreturn]] void refuse_workbook(const std::string& file, std::string_view message);

}  // namespace gumshoe::jobs
