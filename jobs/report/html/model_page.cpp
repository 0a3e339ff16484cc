#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/model_text.hpp"
#include "jobs/report/text/quantity_text.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/probability.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostSingleVerdicts = 8;
constexpr std::size_t kMostDetailedOutputs = 50;
constexpr std::size_t kMostBudgetLines = 200;

std::vector<NamedQuantity> outputs_of(const Json& result) {
  std::vector<NamedQuantity> outputs;
  for (const auto& [name, output] : json_at(result, "outputs").items())
    outputs.push_back({name, text_at(output, "unit"), &output});
  return outputs;
}

void add_output(Page& page, const NamedQuantity& named, const Json& result) {
  const Json& output = *named.quantity;
  const std::string formula = text_at(output, "formula");
  const Naming naming{named.name, named.unit, named.name};
  page.chapter(named.name);
  page.add_terms({{"Description", text_at(output, "description")},
                  {"Formula", formula.empty() ? "" : named.name + " = " + formula},
                  {"Unit", named.unit}});
  page.add(side_by_side_text(output, result) + verdict_text(output, result));
  page.add(histogram_plot(output, naming, result), budget_plot(output, naming));
  page.add(section("Budget", budget_text(output, kMostBudgetLines)));
  if (const std::size_t lines = items_at(output, "gum.budget").size(); lines > kMostBudgetLines) {
    page.add(paragraph(fmt::format("These are the {} largest of {} lines; --csv writes them all.",
                                   kMostBudgetLines, lines)));
  }
}

}  // namespace

Conclusions model_conclusions(const Json& result) {
  const std::vector<NamedQuantity> outputs = outputs_of(result);
  Conclusions conclusions;
  if (outputs.size() > kMostSingleVerdicts) {
    conclusions.push_back(tally_of(outputs, "outputs"));
  } else {
    for (const NamedQuantity& output : outputs) conclusions.push_back(verdict_of(output, result));
  }
  for (const auto& [name, event] : json_at(result, "events").items()) {
    const std::string description = text_at(event, "description");
    const Figure p = number_at(event, "probability");
    conclusions.push_back({Outcome::fact,
                           p ? fmt::format("The event '{}' has the probability {}.", name,
                                           probability_text(p, number_at(event, "se")))
                             : fmt::format("The event '{}' has no probability.", name),
                           fmt::format("Its condition is {}{}.{}", text_at(event, "condition"),
                                       description.empty() ? "" : " (" + description + ")",
                                       p ? " ± is the standard error." : "")});
  }
  return conclusions;
}

void add_model(Page& page, const Json& result) {
  const std::vector<NamedQuantity> outputs = outputs_of(result);
  if (outputs.size() > 1) {
    page.chapter("All outputs");
    page.add(overview_text(result));
    const std::string joint = "Correlations and coverage regions";
    if (outputs.size() > kMostSingleVerdicts) {
      page.add_folded(joint, joint_text(result));
    } else {
      page.add(section(joint, joint_text(result)));
    }
  }
  if (outputs.size() > kMostDetailedOutputs) {
    page.add(paragraph(fmt::format("The first {} follow in detail; --csv writes every budget.",
                                   kMostDetailedOutputs)));
  }
  for (std::size_t i = 0; i < std::min(outputs.size(), kMostDetailedOutputs); ++i)
    add_output(page, outputs[i], result);
}

}  // namespace gumshoe::jobs::html
