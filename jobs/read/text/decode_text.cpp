#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "jobs/read/text/code_page.hpp"
#include "jobs/read/text/source_file.hpp"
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
  throw InputError(fmt::format("{}:{}: {}. Save the file as UTF-8 text, or name a table's code "
                               "page with --encoding (the key 'encoding').",
                               file.name, line, cause),
                   {file.name, line});
}

std::string convert(const SourceFile& file, std::string_view bytes, const std::string& encoding) {
  std::optional<Converted> converted = convert_to_utf8(bytes, encoding);
  if (!converted) refuse_after(file, "", "this system cannot convert " + encoding);
  if (!converted->whole)
    refuse_after(file, converted->text, fmt::format("this is not valid {} text", encoding));
  return std::move(converted->text);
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

// A file put together from several can mix two encodings. Of a line of UTF-8 only the end is kept,
// which keeps the count of lines.
std::string without_utf8_lines(std::string_view bytes) {
  std::string others;
  while (!bytes.empty()) {
    const std::string_view line = take_line(bytes);
    if (!is_utf8(line)) {
      others += line;
    } else {
      others += is_ascii(line.back()) ? line.back() : ' ';
    }
  }
  return others;
}

std::string with_utf8_lines(std::string_view bytes, std::string_view converted_others) {
  std::string text;
  while (!bytes.empty()) {
    const std::string_view line = take_line(bytes);
    const std::string_view converted = take_line(converted_others);
    text += is_utf8(line) ? line : converted;
  }
  return text;
}

Warning doubt_about_guess(const SourceFile& file, std::string_view converted,
                          const std::string& encoding) {
  constexpr std::size_t kExamples = 4;
  const std::string lines = unify_line_ends(converted);
  std::vector<std::string> examples;
  std::size_t first_line = 0;
  std::size_t line = 1;
  for (std::string_view rest = lines; !rest.empty() && examples.size() < kExamples;) {
    const std::string_view cell = rest.substr(0, rest.find_first_of(",;\t|\n"));
    if (!std::ranges::all_of(cell, is_ascii)) {
      const std::string example = in_quotes(tidy(cell));
      if (examples.empty()) first_line = line;
      if (std::ranges::find(examples, example) == examples.end()) examples.push_back(example);
    }
    rest.remove_prefix(cell.size());
    if (rest.starts_with('\n')) ++line;
    if (!rest.empty()) rest.remove_prefix(1);
  }
  return {
      fmt::format(
          "{}:{}: the file is not UTF-8, and its code page is guessed to be {}, which gives {}. "
          "If that is wrong, save it as UTF-8, or name a table's code page with --encoding (the "
          "key 'encoding').",
          file.name, first_line, encoding, join(examples, ", ")),
      {file.name, first_line}};
}

std::string from_guessed_code_page(const SourceFile& file, std::vector<std::string>& notes,
                                   std::vector<Warning>* warnings) {
  const std::string others = without_utf8_lines(file.bytes);
  const CodePageGuess guess = guess_code_page(others);
  // In other code pages, a short name can be valid UTF-8 by chance.
  const bool may_be_mixed = guess.encoding == kWesternCodePage;
  const std::string converted = convert(file, may_be_mixed ? others : file.bytes, guess.encoding);
  notes.push_back(fmt::format("not UTF-8, so read as {} (if names look wrong, save it as UTF-8)",
                              guess.encoding));
  if (!guess.safe && warnings != nullptr)
    warnings->push_back(doubt_about_guess(file, converted, guess.encoding));
  return may_be_mixed ? with_utf8_lines(file.bytes, converted) : converted;
}

std::string to_utf8(const SourceFile& file, std::vector<std::string>& notes,
                    const std::string& stated, std::vector<Warning>* warnings) {
  const std::string encoding = known_encoding(stated);
  if (encoding.empty() && !stated.empty()) {
    throw InputError(
        fmt::format("{}: the encoding {} is not known. Give a name such as utf-8, windows-1250, "
                    "windows-1251, gbk or shift_jis.",
                    file.name, in_quotes(stated)),
        {file.name});
  }
  // What a file shows of itself goes before a setting, which may be meant for another file.
  const std::string_view bytes = file.bytes;
  for (const auto& [mark, marked] : kMarks) {
    if (bytes.starts_with(mark)) return convert(file, bytes.substr(mark.size()), marked);
  }
  if (const char* wide = unmarked_utf16(bytes)) {
    notes.push_back(fmt::format("read as {}", wide));
    return convert(file, bytes, wide);
  }
  const bool binary = bytes.find('\0') != kNowhere;
  if (encoding.empty())
    return binary || is_utf8(bytes) ? file.bytes : from_guessed_code_page(file, notes, warnings);
  if (!binary && is_utf8(bytes) && !std::ranges::all_of(bytes, is_ascii)) {
    notes.emplace_back("read as UTF-8");
    return file.bytes;
  }
  notes.push_back("read as " + encoding);
  return convert(file, bytes, encoding);
}

}  // namespace

std::string decode_text(const SourceFile& file, std::vector<std::string>& notes,
                        const std::string& encoding, std::vector<Warning>* warnings) {
  std::string text = unify_line_ends(to_utf8(file, notes, encoding, warnings));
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
