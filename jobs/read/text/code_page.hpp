#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gumshoe::jobs {

struct Converted {
  std::string text;  ///< UTF-8, up to the first byte that is not valid
  bool whole = false;
};

/// Nothing if the system does not know the encoding.
std::optional<Converted> convert_to_utf8(std::string_view bytes, const std::string& encoding);

/// iconv's name for an encoding as people write it ("1250", "latin-1"), or "" if it has none.
std::string known_encoding(std::string_view name);

constexpr std::string_view kWesternCodePage = "Windows-1252";

struct CodePageGuess {
  std::string encoding;
  bool safe = false;  ///< the likely code pages all give the same text
};

/// For text that is not UTF-8.
CodePageGuess guess_code_page(std::string_view bytes);

}  // namespace gumshoe::jobs
