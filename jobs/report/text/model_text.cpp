#include "jobs/report/text/model_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>

#include "jobs/report/text/fit_text.hpp"
#include "jobs/report/text/quantity_text.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/probability.hpp"

namespace gumshoe::jobs {
namespace {

constexpr std::size_t kMostDetailedOutputs = 6;
constexpr std::size_t kMostBudgetLines = 20;

Text output_text(const std::string& name, const Json& output, const Json& result, bool full) {
  constexpr std::size_t kLongestFormula = 80;
  const std::string formula = text_at(output, "formula");
  const std::string unit = text_at(output, "unit");
  const std::string description = text_at(output, "description");
  std::string heading = name;
  if (!formula.empty() && formula.size() <= kLongestFormula) heading += " = " + formula;
  if (!unit.empty()) heading += ", in " + unit;
  Text text = paragraph(heading, 0) + (description.empty() ? "" : paragraph(description));
  const std::size_t lines = full ? std::numeric_limits<std::size_t>::max() : kMostBudgetLines;
  for (const Text& part : {side_by_side_text(output, result), verdict_text(output, result),
                           Text(histogram_text(output, result)), budget_text(output, lines),
                           sobol_text(output, lines)}) {
    if (!part.empty()) text += "\n" + part;
  }
  return text + "\n";
}

}  // namespace

Text events_text(const Json& result) {
  const Json& events = json_at(result, "events");
  if (events.empty()) return "";
  TextTable table("llll");
  table.add({"event", "probability"});
  for (const auto& [name, event] : events.items()) {
    const std::string description = text_at(event, "description");
    table.add({name, probability_text(number_at(event, "probability"), number_at(event, "se")),
               description.empty() ? text_at(event, "condition") : description});
  }
  return table.text();
}

Text certificate_text(const Json& result, std::size_t most_lines) {
  Text text;
  std::size_t lines = 0;
  for (const auto& [name, output] : json_at(result, "outputs").items()) {
    if (++lines > most_lines) continue;
    const Json& certificate = json_at(output, "certificate");
    text += paragraph(certificate.is_null()
                          ? name + ": none; see the findings"
                          : text_at(certificate, "text") + (flag_at(certificate, "in_doubt")
                                                                ? "; but see the findings first"
                                                                : ""));
  }
  return lines > most_lines
             ? text + paragraph(fmt::format("and {} more, which --full and --json give",
                                            lines - most_lines))
             : text;
}

Text overview_text(const Json& result) {
  const int digits =
      static_cast<int>(std::clamp(number_at(result, "digits").value_or(2), 2.0, 17.0));
  const std::string coverage = percent(number_at(result, "coverage").value_or(0));
  TextTable table("llrrrrrl");
  table.add({"", "", "GUM", "u", "Monte Carlo", "u", coverage + " interval", "GUM result"});
  for (const auto& [name, output] : json_at(result, "outputs").items()) {
    const Rounding rounded = rounding_of(output, digits);
    table.add(
        {name, text_at(output, "unit"), rounded(number_at(output, "gum.value")),
         significant(number_at(output, "gum.u"), digits), rounded(number_at(output, "mc.mean")),
         significant(number_at(output, "mc.u"), digits),
         rounded.interval(number_at(output, "mc.interval.0"), number_at(output, "mc.interval.1")),
         text_at(output, "validation.verdict")});
    table.mark(7, text_at(output, "validation.verdict") == "not validated");
  }
  return "Outputs (--full adds standard errors, budgets, correlations and regions)\n" +
         table.text() + "\n";
}

Text joint_text(const Json& result) {
  if (json_at(result, "correlations").empty()) return "";
  TextTable pairs("l");
  pairs.add({"", "GUM", "Monte Carlo", "standard error"});
  for (const Json& pair : json_at(result, "correlations")) {
    pairs.add({fmt::format("r({}, {})", text_at(pair, "first"), text_at(pair, "second")),
               fixed(number_at(pair, "gum"), 3), fixed(number_at(pair, "mc"), 3),
               significant(number_at(pair, "mc_se"), 1)});
  }
  const std::string coverage = percent(number_at(result, "coverage").value_or(0));
  for (const char* shape : {"ellipsoid", "rectangle"}) {
    const Json& region = json_at(json_at(result, "regions"), shape);
    if (region.is_null()) continue;
    pairs.add({fmt::format("k of the {} {}", coverage, shape), fixed(number_at(region, "gum_k"), 3),
               fixed(number_at(region, "mc_k"), 3), significant(number_at(region, "mc_k_se"), 1)});
  }
  return "The outputs together: correlations and coverage regions\n" + pairs.text() +
         paragraph("The joint verdict of JCGM 102, clause 8: " +
                   text_at(result, "regions.validation.verdict") + ".") +
         "\n";
}

std::string model_text(const Json& result, bool full) {
  const Json& outputs = json_at(result, "outputs");
  const auto titled = [](const std::string& title, const Text& body) {
    return body.empty() ? Text() : title + "\n" + body + "\n";
  };
  const Text events = titled("Probabilities of events (± standard error)", events_text(result));
  Text text = titled("For the certificate",
                     certificate_text(result, full ? outputs.size() : kMostBudgetLines));
  for (const auto& [name, fit] : json_at(result, "fits").items())
    text += titled("The fit " + name, fit_text(fit));
  text += titled("Complex outputs", complex_text(result));
  if (!full && outputs.size() > kMostDetailedOutputs)
    return (text + overview_text(result) + events).terminal();
  for (const auto& [name, output] : outputs.items())
    text += output_text(name, output, result, full);
  return (text + joint_text(result) + events).terminal();
}

}  // namespace gumshoe::jobs
