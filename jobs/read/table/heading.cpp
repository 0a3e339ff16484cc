#include "jobs/read/table/heading.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "jobs/read/table/units.hpp"
#include "jobs/read/text/limits.hpp"
#include "jobs/read/text/printed_number.hpp"
#include "jobs/read/text/text.hpp"

namespace gumshoe::jobs {
namespace {

struct Aliases {
  std::string_view name;
  std::string_view clear;
  std::string_view vague;
};

constexpr std::array<Aliases, 8> kAliases{{
    {"lab",
     "lab|labs|laboratory|laboratories|labname|laboratoryname|nmi|nmis|nmidi|participant|"
     "participants|participantname|participatinglaboratory|institute|institution|laboratoire|"
     "laboratorio|labor|lablabels",
     "name|label|acronym|country|labid|labcode|laboratoryid|laboratorycode|participantid|"
     "participantcode|labi|organisation|organization"},
    {"value",
     "value|values|result|results|measuredvalue|measuredvalues|reportedvalue|measurementresult|"
     "measuredresult|reportedresult|labresult|labvalue|resultx|resultxi|valuex|valuexi|valeur|wert|"
     "messwert|ergebnis|valor|resultado",
     "x|xi|mean|meanvalue|measured|estimate|measurement|deviation|error"},
    {"k", "k|coveragefactor|coveragefactork|kfactor", "ki"},
    {"dof",
     "dof|df|degreesoffreedom|degreeoffreedom|effectivedegreesoffreedom|dofeff|effdof|"
     "effectivedof|nu|nueff|veff|\u03BD|\u03BDeff|\u03BDi",
     ""},
    {"point", "point|points|measurementpoint|measuringpoint|testpoint|setpoint",
     "measurand|nominal|nominalvalue"},
    {"loop", "loop|petal", "artefact|artifact|travellingstandard|travelingstandard"},
    {"date",
     "date|dates|datemeasured|measurementdate|dateofmeasurement|meandate|meandateofmeasurement|"
     "datum",
     ""},
    {"include", "include|included|inkcrv|includeinkcrv|includedinkcrv|inreference", "use|used"},
}};

// What stands in a heading's brackets without being a unit.
constexpr std::string_view kNoUnits =
    "x|xi|y|yi|d|di|u|uc|p|ci|cl|value|abs|absolute|confidence|confidencelevel|coverage";

// Removes "k = 2", "k2" or "2σ" from anywhere but the very start.
std::optional<double> take_coverage_factor(std::string& text) {
  const auto number_at = [&](std::size_t start, std::size_t& end) -> std::optional<double> {
    end = start;
    const auto digit = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
    while (digit(end) || (digit(end + 1) && (text[end] == '.' || text[end] == ','))) ++end;
    const auto number =
        parse_printed_number(replace_all(text.substr(start, end - start), ",", "."));
    return number ? std::optional(number->value) : std::nullopt;
  };
  const std::string lowered = lower_case(text);
  for (std::size_t i = 1; i < text.size(); ++i) {
    if ((is_letter(text[i - 1]) && i > 1) || is_digit(text[i - 1])) continue;
    const bool named = lowered[i] == 'k';
    const std::size_t start = named ? text.find_first_not_of(" =:", i + 1) : i;
    std::size_t end = 0;
    const std::optional<double> k = start == kNowhere ? std::nullopt : number_at(start, end);
    if (!k) continue;
    if (!named) {
      const std::string_view rest = trim(std::string_view(lowered).substr(end));
      const std::string_view sigma = rest.starts_with("sigma") ? "sigma" : "\u03C3";
      if (!rest.starts_with(sigma)) continue;
      end = lowered.find(sigma, end) + sigma.size();
    }
    text.erase(i, end - i);
    return k;
  }
  return std::nullopt;
}

// Removes "95 %", which is a coverage probability and no unit.
bool take_probability(std::string& text) {
  for (const std::string_view probability : {"95.45", "95,45", "95", "99"}) {
    for (const std::string_view percent : {" %", "%"}) {
      const std::size_t at = text.find(std::string(probability).append(percent));
      if (at == kNowhere) continue;
      text.erase(at, probability.size() + percent.size());
      return true;
    }
  }
  return false;
}

std::string_view trim_punctuation(std::string_view text) {
  constexpr std::string_view kPunctuation = " ,;:/_=*";
  const std::size_t first = text.find_first_not_of(kPunctuation);
  if (first == kNowhere) return {};
  return text.substr(first, text.find_last_not_of(kPunctuation) - first + 1);
}

// Cuts `text` down to the name, and returns what stood in brackets or after "/", "," or "in".
std::vector<std::string> take_qualifiers(std::string& text) {
  std::vector<std::string> qualifiers;
  for (std::size_t open = text.find_first_of("(["); open != kNowhere;
       open = text.find_first_of("([", open)) {
    const std::size_t close = std::min(text.find(text[open] == '(' ? ')' : ']', open), text.size());
    qualifiers.push_back(text.substr(open + 1, close - open - 1));
    text.replace(open, close - open + 1, " ");
  }
  const std::string lowered = lower_case(text);
  std::size_t start = std::min(lowered.find_first_of("/,%"), lowered.find(" in "));
  if (start == kNowhere) {
    const std::size_t last_word = trim_punctuation(text).find_last_of(" _");
    const std::string_view word = trim_punctuation(text).substr(last_word + 1);
    // One letter is more often a subscript than a unit: u_A, u_s.
    if (last_word != kNowhere && word.size() > 1 && is_known_unit(word)) start = text.rfind(word);
  }
  if (start != kNowhere) {
    qualifiers.push_back(text.substr(start));
    text.resize(start);
  }
  return qualifiers;
}

UncertaintyKind uncertainty_kind(std::string_view name) {
  std::string key = heading_key(name);
  if (is_one_of(key, "u95|u99")) return UncertaintyKind::expanded;
  if (is_one_of(key, "u|uc|ui|ux|uxi|ulab")) {
    return name[name.find_first_of("uU")] == 'u' ? UncertaintyKind::small_u
                                                 : UncertaintyKind::capital_u;
  }
  if (is_one_of(key, "se|standarderror|stderr|ustd|stdu|standardu")) {
    return UncertaintyKind::standard;
  }
  if (is_one_of(key, "uexp|expu|uexpanded|expandedu")) return UncertaintyKind::expanded;
  for (const char* word : {"uncertainties", "uncertainty", "uncert", "incertitude", "incertidumbre",
                           "messunsicherheit", "unsicherheit"}) {
    key = replace_all(key, word, "unc");
  }
  for (const char* word : {"combined", "measurement", "total"}) key = replace_all(key, word, "");
  const std::size_t at = key.find("unc");
  if (at == kNowhere) return UncertaintyKind::none;
  key.erase(at, is_one_of(key.substr(at + 3), "u|uc|ui") ? kNowhere : 3);
  if (is_one_of(key, "standard|std|stand|st")) return UncertaintyKind::standard;
  if (is_one_of(key, "expanded|exp|extended|erweiterte")) return UncertaintyKind::expanded;
  return key.empty() ? UncertaintyKind::unspecified : UncertaintyKind::none;
}

void apply_qualifier(std::string_view qualifier, Heading& heading) {
  qualifier = trim_punctuation(qualifier);
  if (lower_case(qualifier).starts_with("in ")) qualifier.remove_prefix(3);
  const std::string key = heading_key(qualifier);
  const bool uncertainty = heading.uncertainty != UncertaintyKind::none;
  if (uncertainty && key.starts_with("rel")) {
    heading.relative = true;
  } else if (uncertainty && is_one_of(key, "expanded|exp")) {
    heading.uncertainty = UncertaintyKind::expanded;
  } else if (uncertainty && is_one_of(key, "standard|std")) {
    heading.uncertainty = UncertaintyKind::standard;
  } else if (!qualifier.empty() && !is_one_of(key, kNoUnits)) {
    heading.unit.append(heading.unit.empty() ? "" : " ").append(qualifier);
  }
}

std::string_view uncertainty_column(const Heading& heading) {
  const UncertaintyKind kind = heading.uncertainty;
  if (kind == UncertaintyKind::standard) return "u";
  if (kind == UncertaintyKind::expanded) return "U";
  if (heading.k) return *heading.k == 1 ? "u" : "U";
  return kind == UncertaintyKind::small_u ? "u" : "U";
}

}  // namespace

std::string heading_key(std::string_view text) {
  std::string key = lower_case(text);
  std::erase_if(key, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
  return key;
}

bool is_standard_name(std::string_view name) {
  return is_one_of(name, "lab|value|u|U|k|dof|point|loop|date|include");
}

Heading parse_heading(std::string_view text, std::size_t column) {
  Heading heading{.text = std::string(text), .column = column};
  if (text.size() > limits::kNameBytes) return heading;
  std::string name = replace_all(text, "±", " ");
  heading.k = take_coverage_factor(name);
  const bool has_probability = take_probability(name);
  name = replace_all(name, "()", "");  // where the coverage factor stood
  const std::vector<std::string> qualifiers = take_qualifiers(name);
  heading.name = trim_punctuation(name);
  heading.uncertainty = uncertainty_kind(heading.name);
  for (const std::string& qualifier : qualifiers) apply_qualifier(qualifier, heading);

  if (heading.uncertainty != UncertaintyKind::none) {
    if (has_probability) heading.uncertainty = UncertaintyKind::expanded;
    heading.standard_name = uncertainty_column(heading);
    return heading;
  }
  heading.expanded_brackets =
      has_probability || heading.k.value_or(1) != 1 ||
      std::ranges::any_of(qualifiers, [](const std::string& qualifier) {
        return trim_punctuation(qualifier) == "U" || heading_key(qualifier).starts_with("expanded");
      });
  for (const std::string& key : {heading_key(text), heading_key(heading.name)}) {
    for (const Aliases& aliases : kAliases) {
      const bool vague = is_one_of(key, aliases.vague);
      if (key.empty() || (!vague && !is_one_of(key, aliases.clear))) continue;
      heading.standard_name = aliases.name;
      heading.vague = vague;
      return heading;
    }
  }
  return heading;
}

}  // namespace gumshoe::jobs
