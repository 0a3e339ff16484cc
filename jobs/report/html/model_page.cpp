#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "jobs/report/html/parts.hpp"
#include "jobs/report/text/fit_text.hpp"
#include "jobs/report/text/model_text.hpp"
#include "jobs/report/text/quantity_text.hpp"
#include "jobs/report/text/text_table.hpp"
#include "jobs/result/probability.hpp"

namespace gumshoe::jobs::html {
namespace {

constexpr std::size_t kMostUnfoldedOutputs = 8;
constexpr std::size_t kMostDetailedOutputs = 50;
constexpr std::size_t kMostBudgetLines = 200;

struct NamedQuantity {
  std::string name;
  std::string unit;
  const Json* quantity;
};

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
  // That of the only output stands beside the findings.
  const bool alone = json_at(result, "outputs").size() == 1;
  page.add(alone ? Plots() : histogram_plot(output, naming, result), budget_plot(output, naming));
  page.add(section("Budget", budget_text(output, kMostBudgetLines)));
  if (const std::size_t lines = items_at(output, "gum.budget").size(); lines > kMostBudgetLines) {
    page.add(paragraph(fmt::format("These are the {} largest of {} lines; --csv writes them all.",
                                   kMostBudgetLines, lines)));
  }
  page.add(section("Monte Carlo budget", sobol_text(output, kMostBudgetLines)));
}

}  // namespace

Plots model_picture(const Json& result) {
  for (const auto& [name, unit, output] : outputs_of(result)) {
    if (Plots plots = histogram_plot(*output, {name, unit, name}, result); !plots.empty())
      return plots;
  }
  return {};
}

void add_model(Page& page, const Json& result) {
  const std::vector<NamedQuantity> outputs = outputs_of(result);
  if (!outputs.empty()) {
    page.chapter("For the certificate");
    page.add(certificate_text(result, kMostBudgetLines));
  }
  if (const Text events = events_text(result); !events.empty()) {
    page.chapter("Probabilities of events");
    page.add(events + paragraph("± is the standard error."));
  }
  for (const auto& [name, fit] : json_at(result, "fits").items()) {
    page.chapter("The fit " + name);
    page.add_terms({{"Description", text_at(fit, "description")}});
    page.add(fit_text(fit));
    page.add(fit_plots(fit, name, result));
  }
  if (const Text ellipses = complex_text(result); !ellipses.empty()) {
    page.chapter("Complex outputs");
    page.add(ellipses);
  }
  if (outputs.size() > 1) {
    page.chapter("All outputs");
    page.add(overview_text(result));
    const std::string joint = "Correlations and coverage regions";
    if (outputs.size() > kMostUnfoldedOutputs) {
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
