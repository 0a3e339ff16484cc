#include "jobs/read/text/text.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <fmt/core.h>
#include <utf8proc.h>

namespace gumshoe::jobs {
namespace {

constexpr char32_t kInvalid = 0x110000;
constexpr char32_t kSoftHyphen = 0xAD;
constexpr std::string_view kReplacement = "\uFFFD";

bool within(char32_t code, char32_t first, char32_t last) {
  return code >= first && code <= last;
}

// The direction overrides count too: they reorder what follows them on the screen.
bool is_control(char32_t c) {
  return c < 0x20 || within(c, 0x7F, 0x9F) || within(c, 0x2028, 0x202E) ||
         within(c, 0x2066, 0x2069) || c == kInvalid;
}

bool is_space(char32_t c) {
  return c == ' ' || within(c, '\t', '\r') || c == 0xA0 || within(c, 0x2000, 0x200A) ||
         c == 0x202F || c == 0x205F || c == 0x3000;
}

bool is_invisible(char32_t c) {
  return c == kSoftHyphen || within(c, 0x200B, 0x200F) || c == 0x2060 || c == 0xFEFF;
}

// Before a number or its exponent. Between two digits, or in a name, it only allows a line break.
bool stands_as_sign(std::string_view before, std::string_view after) {
  if (before.empty() && after.starts_with(' ')) after.remove_prefix(1);
  if (after.starts_with('.') || after.starts_with(',')) after.remove_prefix(1);
  if (after.empty() || !is_digit(after.front())) return false;
  if (before.empty() || before.ends_with("10")) return true;
  if (before.ends_with('e') || before.ends_with('E')) {
    return before.size() > 1 && !is_letter(before[before.size() - 2]);
  }
  return std::string_view("(^<>=").find(before.back()) != kNowhere;
}

bool is_combining(char32_t c) {
  return within(c, 0x300, 0x36F) || within(c, 0x1AB0, 0x1AFF) || within(c, 0x1DC0, 0x1DFF) ||
         within(c, 0x20D0, 0x20FF) || within(c, 0xFE00, 0xFE0F);
}

bool is_wide(char32_t c) {
  return within(c, 0x1100, 0x115F) || within(c, 0x2E80, 0xA4CF) || within(c, 0xAC00, 0xD7A3) ||
         within(c, 0xF900, 0xFAFF) || within(c, 0xFE30, 0xFE6F) || within(c, 0xFF00, 0xFF60) ||
         within(c, 0x1F300, 0x1FAFF) || within(c, 0x20000, 0x3FFFD);
}

// Insertions, deletions, substitutions and swaps of neighbours count one each.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> current(b.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::swap(older, previous);
    std::swap(previous, current);
    current[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      current[j] = std::min({previous[j] + 1, current[j - 1] + 1, previous[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        current[j] = std::min(current[j], older[j - 2] + 1);
      }
    }
  }
  return current.back();
}

}  // namespace

Character take_character(std::string_view& text) {
  const auto take = [&](char32_t code, std::size_t size) {
    const Character character{code, text.substr(0, size)};
    text.remove_prefix(size);
    return character;
  };
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return take(lead, 1);
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return take(kInvalid, 1);
  char32_t code = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if ((byte & 0xC0U) != 0x80) return take(kInvalid, 1);
    code = code << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kSmallest{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallest[size] || code >= kInvalid || surrogate) return take(kInvalid, 1);
  return take(code, size);
}

std::string as_utf8(char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto point = static_cast<utf8proc_int32_t>(code);
  if (!utf8proc_codepoint_valid(point)) return std::string(kReplacement);
  return {bytes.begin(), bytes.begin() + utf8proc_encode_char(point, bytes.data())};
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  const std::string lowered = lower_case(name);
  const std::string* nearest = nullptr;
  std::size_t least = 4;
  for (const std::string& candidate : candidates) {
    const auto [shorter, longer] = std::minmax({name.size(), candidate.size()});
    const std::size_t allowed = std::min<std::size_t>(longer / 3, 3);
    if (longer - shorter > allowed) continue;
    const std::size_t distance = edit_distance(lowered, lower_case(candidate));
    if (distance <= allowed && distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : " Did you mean " + in_quotes(*nearest) + "?";
}

std::string printable(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    result += code == '\t' ? " " : code != '\n' && is_control(code) ? kReplacement : bytes;
  }
  return result;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const char32_t code = take_character(text).code;
    if (!is_combining(code) && !is_invisible(code)) width += is_wide(code) ? 2 : 1;
  }
  return width;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (take_character(text).code == kInvalid) return false;
  }
  return true;
}

std::string tidy(std::string_view text) {
  std::string result;
  bool after_space = false;
  while (!text.empty()) {
    auto [code, bytes] = take_character(text);
    if (code == kSoftHyphen && stands_as_sign(after_space ? "" : result, text)) {
      code = '-';
      bytes = "-";
    }
    if (is_space(code)) {
      after_space = true;
    } else if (!is_invisible(code)) {
      if (std::exchange(after_space, false) && !result.empty()) result += ' ';
      if (within(code, 0xFF01, 0xFF5E)) {
        result += static_cast<char>(code - 0xFF01 + '!');  // the full-width forms of ASCII
      } else {
        result += is_control(code) ? kReplacement : bytes;
      }
    }
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kShownBytes = 60;
  std::string shown;
  while (!text.empty() && shown.size() < kShownBytes) shown += take_character(text).bytes;
  return "'" + printable(shown) + (text.empty() ? "'" : "...'");
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

bool is_one_of(std::string_view word, std::string_view list) {
  if (word.find('|') != std::string_view::npos) return false;
  for (std::size_t at = list.find(word); at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == '|') && (end == list.size() || list[end] == '|')) return true;
  }
  return false;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

std::string short_list(std::vector<std::string> parts) {
  constexpr std::size_t kShown = 20;
  if (parts.size() > kShown) {
    parts[kShown] = fmt::format("and {} more", parts.size() - kShown);
    parts.resize(kShown + 1);
  }
  return join(parts, ", ");
}

}  // namespace gumshoe::jobs
