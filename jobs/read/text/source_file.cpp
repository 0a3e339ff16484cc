#include "jobs/read/text/source_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string_view>
#include <system_error>

#include "gumshoe/error.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

using namespace std::string_view_literals;

struct ByteOrderMark {
  std::string_view bytes;
  const char* encoding;
};

// UTF-32LE comes first because its mark begins with that of UTF-16LE.
constexpr std::array<ByteOrderMark, 5> kMarks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                               {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                               {"\xFF\xFE"sv, "UTF-16LE"},
                                               {"\xFE\xFF"sv, "UTF-16BE"},
                                               {"\xEF\xBB\xBF"sv, "UTF-8"}}};

std::string unify_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    // CR CR LF is what a Windows program makes of CR LF in text mode.
    if (text.substr(i).starts_with("\r\n") || text.substr(i).starts_with("\r\r\n")) continue;
    result += text[i] == '\r' ? '\n' : text[i];
  }
  return result;
}

[[noreturn]] void refuse_after(const SourceFile& file, std::string_view sound_text,
                               std::string_view cause) {
  const auto line =
      static_cast<std::size_t>(std::ranges::count(unify_line_ends(sound_text), '\n')) + 1;
  throw InputError(fmt::format("{}:{}: {}. Save the file as UTF-8 text.", file.name, line, cause),
                   {file.name, line});
}

std::string convert(const SourceFile& file, std::string_view bytes, const char* encoding) {
  std::string text(3 * bytes.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    refuse_after(file, "", fmt::format("this system cannot convert {}", encoding));
  }
  char* in = const_cast<char*>(bytes.data());  // iconv only reads through it
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left != 0) refuse_after(file, text, fmt::format("this is not valid {} text", encoding));
  return text;
}

// Digits and separators have a zero high byte in UTF-16, and no other text has zero bytes.
const char* unmarked_utf16(std::string_view bytes) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) <= bytes.size() / 8) return nullptr;
  if (zeros[1] > 8 * zeros[0]) return "UTF-16LE";
  return zeros[0] > 8 * zeros[1] ? "UTF-16BE" : nullptr;
}

// With its line end. `text` must not be empty.
std::string_view take_line(std::string_view& text) {
  const std::size_t last = std::min(text.find_first_of("\r\n"), text.size() - 1);
  const std::string_view line = text.substr(0, last + 1);
  text.remove_prefix(line.size());
  return line;
}

// A file put together from several can mix the two encodings, so lines that are UTF-8 stay so.
std::string from_windows_1252(const SourceFile& file) {
  std::string others;  // of a line of UTF-8 only the end, which keeps the count of lines
  for (std::string_view rest = file.bytes; !rest.empty();) {
    const std::string_view line = take_line(rest);
    if (!is_utf8(line)) {
      others += line;
    } else {
      others += is_ascii(line.back()) ? line.back() : ' ';
    }
  }
  const std::string converted = convert(file, others, "WINDOWS-1252");
  std::string_view converted_rest = converted;
  std::string text;
  for (std::string_view rest = file.bytes; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const std::string_view western = take_line(converted_rest);
    text += is_utf8(line) ? line : western;
  }
  return text;
}

std::string to_utf8(const SourceFile& file, std::vector<std::string>& notes) {
  const std::string_view bytes = file.bytes;
  for (const auto& [mark, encoding] : kMarks) {
    if (bytes.starts_with(mark)) return convert(file, bytes.substr(mark.size()), encoding);
  }
  if (const char* encoding = unmarked_utf16(bytes)) {
    notes.push_back(fmt::format("read as {}", encoding));
    return convert(file, bytes, encoding);
  }
  if (bytes.find('\0') != std::string_view::npos || is_utf8(bytes)) return file.bytes;
  notes.emplace_back("not UTF-8, so read as Windows-1252 (if names look wrong, save it as UTF-8)");
  return from_windows_1252(file);
}

}  // namespace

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

std::string decode_text(const SourceFile& file, std::vector<std::string>& notes,
                        const std::string& encoding) {
  std::string text = unify_line_ends(
      encoding.empty() ? to_utf8(file, notes) : convert(file, file.bytes, encoding.c_str()));
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    refuse_after(file, std::string_view(text).substr(0, zero), "this is binary data, not text");
  }
  if (!is_utf8(text)) refuse_after(file, "", "this is not valid UTF-8 text");
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  std::size_t start = 0;  // a converted file can carry a second byte-order mark
  while (text.compare(start, 3, "\uFEFF") == 0) start += 3;
  text.erase(0, start);
  return text;
}

}  // namespace gumshoe::jobs
