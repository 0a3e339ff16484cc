#include "jobs/kinds/model/diagnosis/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/distributions/functions.hpp"
#include "engine/evaluation/branch_cuts.hpp"
#include "engine/evaluation/validation.hpp"
#include "engine/gum/propagation.hpp"
#include "jobs/result/rounding.hpp"

namespace gumshoe::jobs {
namespace {

void diagnose_branch_cuts(const LabelledModel& read, const ModelResult& result, Context& context) {
  const std::uint64_t trials = context.simulator().samples() ? result.simulation.trials : 1U << 20U;
  for (const engine::BranchCut& cut :
       engine::find_branch_cuts(read.model, context.simulator().options(), trials)) {
    const bool of_arg = std::ranges::any_of(read.quantities, [](const auto& named) {
      return named.second.formula.find("arg(") != std::string::npos;
    });
    const char* remedy =
        cut.of_quotient ? "atan2(a, b) for atan(a/b)"
        : of_arg        ? (cut.negative ? "arg(-z) - pi for arg(z)" : "pi + arg(-z) for arg(z)")
        : cut.negative  ? "atan2(-y, -x) - pi for atan2(y, x)"
                        : "pi + atan2(-y, -x) for atan2(y, x)";
    Finding finding{
        Level::problem,
        "branch-cut",
        fmt::format("In {} of the trials, the angle in {} crosses the cut of {}, which distorts "
                    "the Monte Carlo figures of '{}'. Write {}",
                    rough_percent(cut.probability), cut.place,
                    cut.of_quotient ? "atan at ±π/2 and jumps by π"
                    : of_arg        ? "arg at ±π and jumps by 2π"
                                    : "atan2 at ±π and jumps by 2π",
                    cut.name, remedy),
        {{"probability", cut.probability}},
        {cut.name}};
    const auto output = std::ranges::find(result.outputs, cut.name, &QuantityResult::name);
    const Figure u = cut.unwrapped.u.value;
    if (output != result.outputs.end() && u > 0 && cut.unwrapped.mean.value) {
      // Where the two agree, the GUM's figures are the same ones without the scatter of sampling.
      const bool gum_holds = std::abs(output->gum.u.value_or(0) / *u - 1) < 0.05;
      const double value = *(gum_holds ? output->gum.value : cut.unwrapped.mean.value);
      const double spread = gum_holds ? *output->gum.u : *u;
      finding.text += fmt::format(": that gives {}, with u = {}{}", Rounding(spread)(value),
                                  significant(spread, 2), gum_holds ? ", as the GUM does" : "");
      finding.figures.insert({{"value", value}, {"u", spread}});
      if (std::abs(cut.as_written.u.value.value_or(0) / *u - 1) < 0.05)
        finding.level = Level::caution;
    }
    finding.text += '.';
    context.find(std::move(finding));
  }
}

bool has_correlated_finite_dof(const engine::Graph& graph) {
  return std::ranges::any_of(graph.inputs, [](const engine::Input& input) {
    return !input.correlations.empty() && std::isfinite(input.stated.dof());
  });
}

void diagnose_propagation(const LabelledModel& read, const ModelResult& result, Context& context) {
  const engine::Graph& graph = *engine::Access::graph(read.model);
  const RunOptions& options = context.simulator().options();
  const bool correlated = has_correlated_finite_dof(graph);
  const double gaussian_k = engine::coverage_factor(options.coverage, kInfiniteDof);
  std::optional<engine::Propagation> propagation;
  Finding dof{Level::caution, "dof-correlated"};
  Finding precision{Level::caution, "rounding-error"};
  for (std::size_t i = 0; i < result.outputs.size(); ++i) {
    const QuantityResult& output = result.outputs[i];
    // Rounding leaves the trials undecided, but not an exact distribution.
    const bool trials_decide = context.simulator().samples() && !output.exact &&
                               output.validation.verdict != Verdict::undecided;
    if (!output.gum.k || (!correlated && trials_decide)) continue;
    if (!propagation) propagation.emplace(graph, options.coverage);
    const engine::Propagated found = propagation->propagate(graph.outputs[i].node, false, false);
    if (engine::rounding_shows(found.gradient.rounding, *output.gum.u, options.digits))
      precision.subjects.push_back(output.name);
    if (!found.correlated_finite_dof) continue;
    const engine::Input& first = graph.inputs[found.correlated_finite_dof->first];
    const engine::Input& second = graph.inputs[found.correlated_finite_dof->second];
    // With many degrees of freedom, k is the same however they are counted.
    const double own_k = engine::coverage_factor(options.coverage, first.stated.dof());
    if (std::max(own_k, *output.gum.k) < 1.02 * gaussian_k) continue;
    dof.subjects.push_back(output.name);
    if (dof.subjects.size() > 1) continue;
    dof.figures = {{"dof", output.gum.dof}, {"k", *output.gum.k}};
    dof.text = fmt::format(
        "'{}' and '{}' are correlated and have finite degrees of freedom, for which the "
        "Welch–Satterthwaite formula does not hold: "
        "ν = {} and k = {} for '{}' may be far off, and so may the Monte Carlo interval. ",
        first.name, second.name, dof_text(output.gum.dof), fixed(output.gum.k, 2), output.name);
    dof.text +=
        first.stated.dof() == second.stated.dof()
            ? fmt::format(
                  "If their uncertainties come from one set of readings or one fit, name all its "
                  "inputs under [[simultaneous]], which gives them together ν = {}.",
                  dof_text(first.stated.dof()))
            : "Write what they share as an input of its own, with its own dof, in place of the "
              "correlation.";
  }
  if (!dof.subjects.empty()) context.find(std::move(dof));
  if (precision.subjects.empty()) return;
  precision.text = fmt::format(
      "The u of {} is too small beside the values for 16-digit arithmetic, so rounding spoils the "
      "Monte Carlo figures, and the GUM result is untested. "
      "Write the model in deviations from nominal values.",
      quoted_names(precision.subjects));
  context.find(std::move(precision));
}

// A matrix at the edge of the possible has a combination of inputs with no variance at all, and
// the u of an output near that combination is made of the rounding.
void diagnose_rounded_correlations(const LabelledModel& read, const ModelResult& result,
                                   Context& context) {
  if (read.rounded_correlations.empty()) return;
  double change = 0;
  for (const RoundedCorrelation& pair : read.rounded_correlations)
    change = std::max(change, std::abs(pair.taken - pair.stated));
  Finding finding{Level::caution, "correlations-rounded", "", {{"change", change}}};
  for (const QuantityResult& output : result.outputs) {
    std::map<std::string, double> contribution;
    for (const BudgetLine& line : output.gum.budget)
      contribution[line.input] = line.contribution.value_or(0);
    double variance = 0;
    for (const RoundedCorrelation& pair : read.rounded_correlations)
      variance += 2 * pair.slack * contribution[pair.first] * contribution[pair.second];
    if (variance > 0.1 * std::pow(output.gum.u.value_or(0), 2))
      finding.subjects.push_back(output.name);
  }
  finding.text = fmt::format(
      "The correlations are impossible as typed, but their rounding explains that: the nearest "
      "possible ones are taken, which differ by {} at most. {}",
      significant(change, 2),
      finding.subjects.empty()
          ? "That rounding changes no GUM u by 5 %."
          : fmt::format("The u of {} depends on the digits that were rounded away: give r with "
                        "more digits, or model what the inputs share.",
                        quoted_names(finding.subjects)));
  context.find(std::move(finding));
}

void diagnose_unused_inputs(const LabelledModel& read, Context& context) {
  const std::vector<std::string>& unused = read.unused_inputs;
  if (unused.empty()) return;
  context.find({Level::caution,
                "unused-input",
                fmt::format("No formula uses {}, so {} uncertainty is in no result. Add {} under "
                            "[model], or remove {} from [inputs].",
                            quoted_names(unused), unused.size() > 1 ? "their" : "its",
                            unused.size() > 1 ? "them" : "it", unused.size() > 1 ? "them" : "it"),
                {{"inputs", static_cast<double>(unused.size())}}});
}

}  // namespace

std::vector<std::string> names_built_on(const Model& model,
                                        const std::vector<Quantity>& quantities) {
  engine::Graph& graph = *engine::Access::graph(model);
  std::vector<bool> reached(graph.nodes.size());
  for (const Quantity& quantity : quantities) {
    if (engine::Access::graph(quantity)) reached[engine::Access::node(graph, quantity)] = true;
  }
  for (std::size_t id = 0; id < reached.size(); ++id) {
    reached[id] = reached[id] || std::ranges::any_of(graph.nodes[id].arguments,
                                                     [&](engine::NodeId a) { return reached[a]; });
  }
  std::vector<std::string> names;
  for (const auto* list : {&graph.outputs, &graph.events}) {
    for (const auto& [name, node] : *list) {
      if (reached[node]) names.push_back(name);
    }
  }
  return names;
}

std::string quoted_names(const std::vector<std::string>& names) {
  constexpr std::size_t kShown = 4;
  const std::size_t shown = names.size() > kShown ? kShown - 1 : names.size();
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    text += fmt::format("{}'{}'", i == 0 ? "" : i + 1 == names.size() ? " and " : ", ", names[i]);
  }
  return shown < names.size() ? fmt::format("{} and {} more", text, names.size() - shown) : text;
}

void diagnose(const LabelledModel& read, const ModelResult& result, Context& context) {
  if (read.units == UnitHandling::unstated) diagnose_units(read, context);
  if (read.units == UnitHandling::convert) diagnose_conversions(read, context);
  diagnose_fits(read, context);
  diagnose_readings(read, result, context);
  diagnose_branch_cuts(read, result, context);
  diagnose_propagation(read, result, context);
  diagnose_rounded_correlations(read, result, context);
  diagnose_unused_inputs(read, context);
}

}  // namespace gumshoe::jobs
