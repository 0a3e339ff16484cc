#include <fmt/core.h>

#include <algorithm>

#include "jobs/read/text/text.hpp"
#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/comparison_text.hpp"
#include "jobs/report/text/quantity_text.hpp"

namespace gumshoe::jobs::html {
namespace {

std::string verdict_word(const NamedQuantity& named) {
  return text_at(*named.quantity, "validation.verdict");
}

std::string coverage_of(const Json& result) {
  return percent(number_at(result, "coverage").value_or(0));
}

// "0.031 mg from the simulated one (4.2 % of the half-width), against a tolerance of 0.005 mg"
std::string gap_phrase(const NamedQuantity& named) {
  const Json& validation = json_at(*named.quantity, "validation");
  const double gap = std::max(number_at(validation, "d_low").value_or(0),
                              number_at(validation, "d_high").value_or(0));
  const double share = relative_gap(*named.quantity);
  return fmt::format(
      "{} from the simulated one{}, against a tolerance of {}",
      with_unit(significant(gap, 2), named.unit),
      share > 0 ? fmt::format(" ({} % of the half-width)", significant(100 * share, 2)) : "",
      with_unit(significant(number_at(validation, "tolerance"), 1), named.unit));
}

// `side` is "gum" or "mc".
std::string figures_sentence(const NamedQuantity& named, const std::string& side,
                             const Json& result) {
  const Json& figures = json_at(*named.quantity, side);
  if (!number_at(figures, "interval.0")) return "";
  const Rounding rounding = rounding_of(*named.quantity, shown_digits(result));
  Figure estimate = number_at(figures, side == "gum" ? "value" : "mean");
  const char* kind = estimate ? "" : "a median of ";
  if (!estimate) estimate = number_at(figures, "median");
  const Figure u = number_at(figures, "u");
  return fmt::format(
      "{} gives {}{}, with {}the {} interval {}.", side == "gum" ? "The GUM" : "Monte Carlo", kind,
      with_unit(rounding(estimate), named.unit),
      u ? "u = " + with_unit(significant(u, shown_digits(result)), named.unit) + " and " : "",
      coverage_of(result),
      with_unit(
          rounding.interval(number_at(figures, "interval.0"), number_at(figures, "interval.1")),
          named.unit));
}

// A sort of quantity: the one at `path` in each item of a point's `list`, or in the point itself.
struct Sort {
  std::string list;
  std::string path;
  std::string singular;
  std::string plural;
};

void add_verdicts(Conclusions& conclusions, const Sort& sort, const Json& result) {
  std::vector<NamedQuantity> found;
  for (const Json* point : items_at(result, "points")) {
    for (const Json* item : sort.list.empty() ? JsonList{point} : items_at(*point, sort.list)) {
      const Json& quantity = json_at(*item, sort.path);
      if (!number_at(quantity, "mc.interval.0")) continue;
      std::string who = text_at(*item, "lab");
      if (const std::string first = text_at(*item, "first"); !first.empty())
        who = first + " − " + text_at(*item, "second");
      const std::string name = result_label(sort.singular + who, text_at(*item, "loop"));
      found.push_back({heading_at(name, *point), text_at(result, "unit"), &quantity});
    }
  }
  // Exact figures, such as a reference that is zero by definition, have nothing to validate.
  const auto is_exact = [](const NamedQuantity& named) {
    return number_at(*named.quantity, "u") == 0;
  };
  if (std::ranges::all_of(found, is_exact)) return;
  conclusions.push_back(found.size() == 1 ? verdict_of(found[0], result)
                                          : tally_of(found, sort.plural));
}

}  // namespace

std::string with_unit(const std::string& figure, const std::string& unit) {
  if (unit.empty() || unit == "1") return figure;
  return figure + (is_digit(unit[0]) ? " × " : " ") + unit;
}

int shown_digits(const Json& result) {
  return static_cast<int>(std::clamp(number_at(result, "digits").value_or(2), 2.0, 17.0));
}

Conclusion verdict_of(const NamedQuantity& named, const Json& result) {
  const std::string verdict = verdict_word(named);
  const std::string subject = "The GUM result for " + named.name;
  const std::string gum = figures_sentence(named, "gum", result);
  const std::string sampled = figures_sentence(named, "mc", result);
  if (verdict == "validated" && number_at(*named.quantity, "mc.u") == 0) {
    const std::string value = Rounding(0)(number_at(*named.quantity, "gum.value"));
    return {Outcome::holds, subject + " is validated.",
            fmt::format("It is {}, with no uncertainty.", with_unit(value, named.unit))};
  }
  const std::string gap = " An end of the GUM interval lies up to " + gap_phrase(named) + ".";
  if (verdict == "validated") return {Outcome::holds, subject + " is validated.", gum + gap};
  if (verdict == "not validated") {
    return {Outcome::fails, subject + " is not validated: use the Monte Carlo result.",
            sampled + gap};
  }
  if (verdict == "undecided") {
    return {Outcome::open, subject + " is undecided.",
            sampled + gap + " Unless a warning gives another cause, more trials may settle it."};
  }
  return {Outcome::open, subject + " cannot be validated.",
          "There are no two intervals to compare. " + gum + sampled};
}

Conclusion tally_of(const std::vector<NamedQuantity>& quantities, const std::string& plural) {
  const auto count = [&](const char* verdict) {
    return static_cast<double>(std::ranges::count(quantities, verdict, verdict_word));
  };
  const auto all = static_cast<double>(quantities.size());
  std::vector<std::string> counts;
  for (const char* verdict : {"not validated", "undecided", "not applicable"}) {
    if (count(verdict) > 0) counts.push_back(count_text(count(verdict)) + " " + verdict);
  }
  const double validated = count("validated");
  Conclusion conclusion{Outcome::holds, fmt::format("The GUM result is validated for all {} {}.",
                                                    count_text(all), plural)};
  if (validated < all) {
    conclusion.outcome = count("not validated") > 0 ? Outcome::fails : Outcome::open;
    conclusion.statement = fmt::format("The GUM result is validated for {} of {} {} ({}).",
                                       validated == 0 ? "none" : count_text(validated),
                                       count_text(all), plural, join(counts, ", "));
  }
  // If any has failed, the worst is one that has.
  const auto worst = std::ranges::max_element(quantities, {}, [](const NamedQuantity& named) {
    return std::pair(verdict_word(named) == "not validated", relative_gap(*named.quantity));
  });
  if (worst != quantities.end() && number_at(*worst->quantity, "validation.d_low")) {
    conclusion.detail = fmt::format("At worst, for {}, an end of the GUM interval lies {}.",
                                    worst->name, gap_phrase(*worst));
  }
  return conclusion;
}

Conclusions comparison_verdicts(const Json& result) {
  Conclusions conclusions;
  for (const Sort& sort : std::initializer_list<Sort>{
           {"references", "", "the reference value", "reference values"},
           {"labs", "doe", "the degree of equivalence of ", "degrees of equivalence"},
           {"bilateral", "", "the pair ", "bilateral degrees of equivalence"},
           {"", "link", "the link", "links"},
           {"references", "linked", "the linked reference value", "linked reference values"},
           {"labs", "linked_doe", "the linked degree of equivalence of ",
            "linked degrees of equivalence"},
           {"link.bilateral", "", "the linked pair ", "pairs across the link"}}) {
    add_verdicts(conclusions, sort, result);
  }
  return conclusions;
}

}  // namespace gumshoe::jobs::html
