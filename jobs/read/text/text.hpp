#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gumshoe::jobs {

/// " Did you mean 'x'?" for the candidate nearest to `name`, or "" if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// Valid UTF-8 with every control character but '\n' replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// The terminal columns that UTF-8 `text` takes.
std::size_t display_width(std::string_view text);

constexpr std::size_t kNowhere = std::string_view::npos;

struct Character {
  char32_t code;  ///< above U+10FFFF for a byte that starts no valid sequence, which goes alone
  std::string_view bytes;
};

/// Removes the first character from `text`, which must not be empty.
Character take_character(std::string_view& text);

/// U+FFFD for what is no character.
std::string as_utf8(char32_t code);

bool is_utf8(std::string_view text);

/// Printable text on one line: trimmed, with one plain space for each run of spaces of any kind,
/// ASCII for its full-width forms, and without the invisible characters that pasting brings along.
/// A soft hyphen where a number has its sign is a minus, as some PDF files encode it.
std::string tidy(std::string_view text);

/// Printable text in single quotes for a message, cut short if it is long.
std::string in_quotes(std::string_view text);

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);

/// Equal for two ways of encoding one name: its composed form (NFC), with mu for the micro sign.
std::string name_key(std::string_view name);

/// For comparing words: in lower case, without accents, and with plain forms for ², ﬁ, µ (as μ).
std::string fold(std::string_view text);

std::string_view trim(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// The first few of `parts` for a message, and how many more there are.
std::string short_list(std::vector<std::string> parts);

/// Whether `word` is in a list such as "yes|true|1".
bool is_one_of(std::string_view word, std::string_view list);

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

}  // namespace gumshoe::jobs
