#include <utility>

#include "jobs/read/table/grid/sheet/shown_cell.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

// Characters, and those that are seen in their places.
struct Substitution {
  std::string_view stored;
  std::string_view seen;
};

// Adobe's Symbol encoding, with the micro sign for m.
constexpr Substitution kSymbol{"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ£¥³´¸¹»×Ö",
                               "αβχδεφγηιϕκλµνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ≤∞≥×÷≠≈⋅√"};
constexpr Substitution kWingdings{"üûþý", "✓✗✓✗"};
constexpr Substitution kWingdings2{"PORQ", "✓✗✓✗"};
constexpr Substitution kRaised{
    "0123456789+-\u2212\u2013=()abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVW",
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂ"};

std::string_view substitute(std::string_view character, Substitution table) {
  while (!table.stored.empty()) {
    const std::string_view seen = take_character(table.seen).bytes;
    if (take_character(table.stored).bytes == character) return seen;
  }
  return character;
}

std::string in_face(std::string_view text, Font::Face face) {
  if (face == Font::Face::letters) return std::string(text);
  const Substitution& table = face == Font::Face::symbol      ? kSymbol
                              : face == Font::Face::wingdings ? kWingdings
                                                              : kWingdings2;
  std::string seen;
  while (!text.empty()) {
    // Office also stores these fonts' characters in the private area, from U+F000.
    const char32_t code = take_character(text).code;
    seen += substitute(as_utf8((code >> 8U) == 0xF0 ? code & 0xFFU : code), table);
  }
  return seen;
}

std::string raised(std::string_view text, std::string_view following) {
  if (text == "o" && following.starts_with('C')) return "°";
  std::string seen;
  while (!text.empty()) {
    const std::string_view character = take_character(text).bytes;
    const std::string_view high = substitute(character, kRaised);
    if (high == character && is_letter(character.front())) seen += '^';
    seen += high;
  }
  return seen;
}

}  // namespace

Font::Face face_named(std::string_view name) {
  const std::string plain = lower_case(replace_all(name, "'", ""));
  if (plain == "symbol") return Font::Face::symbol;
  if (plain == "wingdings") return Font::Face::wingdings;
  return plain == "wingdings 2" ? Font::Face::wingdings_2 : Font::Face::letters;
}

ShownCell shown_text(const std::vector<TextRun>& runs) {
  std::string kept;
  std::string struck;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const auto& [text, font] = runs[i];
    const std::string_view following = i + 1 < runs.size() ? runs[i + 1].text : std::string_view();
    const std::string seen = in_face(text, font.face);
    (font.struck ? struck : kept) += font.raised ? raised(seen, following) : seen;
  }
  kept = tidy(kept);
  struck = tidy(struck);
  if (kept.empty()) return {{.text = std::move(struck), .struck = true}};
  return {{std::move(kept)}, std::move(struck)};
}

}  // namespace gumshoe::jobs
