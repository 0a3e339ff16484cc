#include "jobs/read/text/code_page.hpp"

#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <utility>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Bytes of Windows-1252. Signs that tables hold: no-break space, µ ° ± ² ³ ¹ · × § † ‡ ‰ and so on.
constexpr std::string_view kSigns =
    "\xA0\xB5\xB0\xB1\xB2\xB3\xB9\xB7\xD7\xA7\x86\x87\x89\x85\x95\xAD\xA9\xAE\xBA\xAA\xBD\xBC\xB4"
    "\x80\x99";
constexpr std::string_view kPunctuation = "\xA0\x96\x97\x91\x92\x93\x94\x84\xAB\xBB";
// Letters that are the same in Windows-1250 and 1254: ä ö ü ß é á í ó ú â î ô ë ç and capitals.
constexpr std::string_view kSharedLetters =
    "\xE4\xF6\xFC\xDF\xE9\xE1\xED\xF3\xFA\xE2\xEE\xF4\xEB\xE7\xC4\xD6\xDC\xC9\xC1\xCD\xD3\xDA\xC2"
    "\xC7\x8A\x9A";
// è à ê ñ ã å, which are far commoner than what other code pages have there.
constexpr std::string_view kWesternLetters = "\xE8\xE0\xEA\xF1\xE3\xE5";
// Icelandic ð ý þ and capitals, where Turkish has ğ ı ş and İ.
constexpr std::string_view kTurkishLetters = "\xF0\xFD\xFE\xD0\xDD\xDE";

bool is_among(char c, std::string_view bytes) {
  return bytes.find(c) != kNowhere;
}

bool is_western_letter(char c) {
  return (static_cast<unsigned char>(c) >= 0xC0 && !is_among(c, "\xD7\xF7")) ||
         is_among(c, "\x8A\x9A\x8E\x9E");
}

// Western words have a few accented letters among plain ones, and no signs inside them.
bool may_be_western(std::string_view bytes) {
  const auto at = [&](std::size_t i) { return i < bytes.size() ? bytes[i] : ' '; };
  const auto is_foreign = [](char c) { return !is_ascii(c) && !is_among(c, kPunctuation); };
  const auto in_word = [](char c) { return is_letter(c) || is_western_letter(c); };
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char c = bytes[i];
    if (!is_foreign(c)) continue;
    const bool ligature =
        is_among(c, "\x8C\x9C") && is_letter(at(i + 1)) && is_among(at(i + 1), "uUi");
    if (!is_western_letter(c) && !is_among(c, kSigns) && !ligature) return false;
    if (is_among(c, "\xB3\xB9\xB1\xBA\xAA\xBC") && in_word(at(i + 1)) &&
        (in_word(at(i - 1)) || in_word(at(i + 2))))
      return false;
    if (!is_foreign(at(i + 1))) continue;
    if (is_foreign(at(i + 2)) || (!is_letter(at(i - 1)) && !is_letter(at(i + 2)))) return false;
  }
  return true;
}

// Digits and separators tell uchardet nothing, so it gets the other words alone.
std::string foreign_words(std::string_view bytes) {
  constexpr std::size_t kEnough = 1U << 16U;
  std::string words;
  while (!bytes.empty() && words.size() < kEnough) {
    const std::string_view word =
        bytes.substr(0, std::min(bytes.find_first_of(" ,;\t\r\n\""), kEnough));
    bytes.remove_prefix(std::min(word.size() + 1, bytes.size()));
    if (!std::ranges::all_of(word, is_ascii)) words.append(word).append(" ");
  }
  return words;
}

// Spreadsheets save in Windows' code pages, which uchardet names by their ISO relatives.
std::string detected(const std::string& words) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), words.data(), words.size());
  uchardet_data_end(detector.get());
  const std::string_view name = uchardet_get_charset(detector.get());
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kRelatives{
      {{"ISO-8859-1|ISO-8859-15|WINDOWS-1252|ASCII|UTF-8", kWesternCodePage},
       {"ISO-8859-2|ISO-8859-16|WINDOWS-1250|MAC-CENTRALEUROPE|IBM852", "Windows-1250"},
       {"MAC-CYRILLIC|WINDOWS-1251", "Windows-1251"},
       {"ISO-8859-7|WINDOWS-1253", "Windows-1253"},
       {"ISO-8859-3|ISO-8859-9", "Windows-1254"},
       {"ISO-8859-8|WINDOWS-1255", "Windows-1255"},
       {"ISO-8859-4|ISO-8859-10|ISO-8859-13|WINDOWS-1257", "Windows-1257"},
       {"TIS-620|ISO-8859-11", "Windows-874"},
       {"SHIFT_JIS", "CP932"}}};
  for (const auto& [names, windows] : kRelatives) {
    if (is_one_of(name, names)) return std::string(windows);
  }
  return std::string(name);
}

// uchardet knows Russian by its small letters, and takes acronyms for Greek or Hebrew.
bool is_cyrillic_in_capitals(std::string words) {
  const auto is_capital = [](char c) { return (static_cast<unsigned char>(c) & 0xE0U) == 0xC0; };
  const auto capitals = std::ranges::count_if(words, is_capital);
  if (2 * capitals <= std::ssize(words) - std::ranges::count_if(words, is_ascii)) return false;
  for (char& c : words) c = is_capital(c) ? static_cast<char>(c + 0x20) : c;
  return detected(words) == "Windows-1251";
}

}  // namespace

std::optional<Converted> convert_to_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads through it
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv(converter, nullptr, nullptr, &out, &out_left);  // some hold back a letter for its accent
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return Converted{std::move(text), in_left == 0};
}

std::string known_encoding(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return !is_letter(c) && !is_digit(c); });
  if (plain.empty() || name.find_first_of("/,") != kNowhere) return "";  // iconv's own options
  if (is_one_of(plain, "utf8sig|utf8bom")) return "UTF-8";
  if (plain == "macroman") return "MACINTOSH";
  const std::string number =
      plain.substr(std::min(plain.find_first_of("0123456789"), plain.size()));
  const bool numbered =
      is_one_of(plain.substr(0, plain.size() - number.size()) + "#", "#|win#|windows#");
  for (const std::string& candidate : {tidy(name), plain, numbered ? "CP" + number : plain}) {
    if (std::ranges::all_of(candidate, is_ascii) && convert_to_utf8("", candidate))
      return candidate;
  }
  return "";
}

CodePageGuess guess_code_page(std::string_view bytes) {
  const std::string words = foreign_words(bytes);
  std::string guess = detected(words);
  const auto has_only = [&](std::string_view letters) {
    return std::ranges::all_of(words, [&](char c) {
      return !is_western_letter(c) || is_among(c, kSharedLetters) || is_among(c, letters);
    });
  };
  // A guess from a few letters is weak, so it overrules Windows-1252 only where that reads badly.
  const bool turkish = guess == "Windows-1254" && words.find_first_of(kTurkishLetters) != kNowhere;
  if (may_be_western(words) && !turkish) {
    return {std::string(kWesternCodePage),
            has_only(guess == "Windows-1250" ? "" : kWesternLetters)};
  }
  if (is_one_of(guess, "Windows-1253|Windows-1255") && is_cyrillic_in_capitals(words))
    guess = "Windows-1251";
  for (const std::string& encoding :
       {guess, std::string(kWesternCodePage), std::string("Windows-1250")}) {
    const std::optional<Converted> tried =
        encoding.empty() ? std::nullopt : convert_to_utf8(bytes, encoding);
    if (tried && tried->whole) return {encoding};
  }
  return {std::string(kWesternCodePage)};
}

}  // namespace gumshoe::jobs
