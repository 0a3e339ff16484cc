#include "jobs/kinds/link/near_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Cyrillic and Greek capitals that look like Latin ones, and the Turkish ı.
std::string with_latin_lookalikes(std::string_view name) {
  constexpr std::u32string_view kForeign = U"АВЕКМНОРСТХІΑΒΕΖΗΙΚΜΝΟΡΤΥΧı";
  constexpr std::string_view kLatin = "ABEKMHOPCTXIABEZHIKMNOPTYXi";
  std::string latin;
  while (!name.empty()) {
    const auto [code, bytes] = take_character(name);
    const std::size_t at = kForeign.find(code);
    latin += at != kNowhere ? kLatin.substr(at, 1) : bytes;
  }
  return latin;
}

// Superscripts, daggers and dashes lie in these blocks.
bool is_footnote_mark(char32_t c) {
  return (c >= 0xA0 && c <= 0xBF) || (c >= 0x2B0 && c <= 0x2FF) || (c >= 0x1D2C && c <= 0x1DBF) ||
         (c >= 0x2000 && c <= 0x27BF);
}

struct NameShape {
  const std::string* name;
  std::string ascii_letters;  // as the link itself compares them
  std::vector<std::string> words;
  std::string letters;

  explicit NameShape(const std::string& whole) : name(&whole) {
    ascii_letters = lower_case(whole);
    std::erase_if(ascii_letters,
                  [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
    const std::string latin = with_latin_lookalikes(whole);
    std::string word;
    const auto end_word = [&] {
      if (!word.empty()) letters += words.emplace_back(fold(word));
      word.clear();
    };
    for (std::string_view rest = latin; !rest.empty();) {
      const auto [code, bytes] = take_character(rest);
      if (code < 0x80 ? is_letter(bytes[0]) || is_digit(bytes[0]) : !is_footnote_mark(code)) {
        word += bytes;
      } else {
        end_word();
      }
    }
    end_word();
  }
};

// Short acronyms such as NMIA and NMIJ, and numbered codes, differ by one letter as a rule.
bool differ_by_a_slip(const NameShape& shorter, const NameShape& longer) {
  constexpr std::size_t kLeastLetters = 5;
  const std::string& a = shorter.letters;
  const std::string& b = longer.letters;
  const auto head = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  if (head == a.size() && a.size() > 2 && !is_digit(a.back()) && b.size() == head + 1 &&
      is_digit(b.back())) {
    return true;  // a footnote mark that has lost its height
  }
  if (display_width(a) < kLeastLetters || b.size() > a.size() + 1) return false;
  const bool coded = longer.words.size() > 1 && display_width(longer.words.back()) <= 2;
  if (coded ||
      (is_digit(b[head]) && (head == a.size() || is_digit(a[head]) || b.size() > a.size())))
    return false;
  const auto tail =
      static_cast<std::size_t>(std::mismatch(a.rbegin(), a.rend(), b.rbegin()).first - a.rbegin());
  const bool swapped = a.size() == b.size() && head + tail + 2 == a.size() &&
                       a[head] == b[head + 1] && a[head + 1] == b[head];
  return swapped || head + tail + 1 >= b.size();
}

bool nearly_match(const NameShape& a, const NameShape& b) {
  if (a.letters.size() > b.letters.size()) return nearly_match(b, a);
  // Names that differ only in case and punctuation have the link's own warning.
  if (a.letters.empty() || a.ascii_letters == b.ascii_letters) return false;
  if (a.letters == b.letters) return true;
  // "NPL (pilot)", "NMIJ/AIST", "UME" and "TÜBİTAK UME"; but "A" is not "Lab A".
  const auto found = std::search(b.words.begin(), b.words.end(), a.words.begin(), a.words.end());
  if (found != b.words.end() && (a.letters.size() > 1 || found == b.words.begin())) return true;
  return differ_by_a_slip(a, b);
}

std::vector<NameShape> unmatched(const std::vector<std::string>& names,
                                 const std::vector<std::string>& others) {
  const std::set<std::string_view> known(others.begin(), others.end());
  std::vector<NameShape> shapes;
  for (const std::string& name : names) {
    if (!known.contains(name)) shapes.emplace_back(name);
  }
  return shapes;
}

}  // namespace

void warn_of_near_names(const std::vector<std::string>& cipm,
                        const std::vector<std::string>& regional, Context& context) {
  if (context.varied()) return;
  const std::vector<NameShape> theirs = unmatched(cipm, regional);
  std::vector<std::string> pairs;
  for (const NameShape& ours : unmatched(regional, cipm)) {
    const auto near = std::ranges::find_if(
        theirs, [&](const NameShape& other) { return nearly_match(ours, other); });
    if (near != theirs.end())
      pairs.push_back(in_quotes(*near->name) + " and " + in_quotes(*ours.name));
  }
  if (pairs.empty()) return;
  context.warn(fmt::format("{} count as different laboratories: names must match exactly",
                           short_list(pairs)));
}

}  // namespace gumshoe::jobs
