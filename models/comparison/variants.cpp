#include "models/comparison/variants.hpp"

#include <fmt/core.h>

#include "models/estimators/estimator.hpp"
#include "models/evaluate.hpp"
#include "models/quantities/outputs.hpp"

namespace gumshoe::models {
namespace {

constexpr std::uint64_t kMostTrialsOfAVariant = 100'000;
constexpr std::size_t kMostLabsToLeaveOut = 200;

// Every variant has one name, so that all see the same random numbers.
ComparisonResult evaluate_variant(const Comparison& variant, const engine::Simulator& simulator) {
  RunOptions options = simulator.options();
  options.trials = std::min(options.trials.value_or(kMostTrialsOfAVariant), kMostTrialsOfAVariant);
  if (!simulator.samples()) {
    engine::GumOnlySimulator analytic(options);
    return evaluate(variant, analytic, "variant");
  }
  engine::LocalSimulator brief(options);
  return evaluate(variant, brief, "variant");
}

// The cause alone, without the place that opens the message.
std::string cause_in(const InputError& error) {
  const std::string message = error.what();
  const std::size_t start = message.find("the reference '");
  return start == std::string::npos ? message : message.substr(start);
}

Comparison with_reference(Comparison comparison, Reference reference, double true_tau) {
  const EstimatorDefinition& estimator = definition_of(reference);
  comparison.reference = reference;
  comparison.true_tau = true_tau;
  comparison.leave_one_out = comparison.side_by_side = false;
  comparison.bilateral = Bilateral::none;
  comparison.propagation = !*estimator.has_derivative;
  comparison.use_scatter = comparison.use_scatter && !estimator.needs.own_uncertainty;
  comparison.knapp_hartung =
      comparison.knapp_hartung && !estimator.needs.own_uncertainty && *estimator.has_derivative;
  for (LoopStatement& loop : comparison.loops) loop.reference.reset();
  return comparison;
}

void add_alternatives(Reference reference, const ComparisonResult& found, SideBySide& all) {
  for (std::size_t l = 0; l < found.loops.size(); ++l) {
    const LoopResult& loop = found.loops[l];
    Alternative& alternative = all.alternatives.emplace_back(Alternative{
        reference, loop.loop, loop.reference.gum.value.value_or(0),
        loop.replaced ? loop.replaced->u : reported_u(loop.reference),
        loop.replaced ? loop.replaced->expanded : reported_expanded(loop.reference), found.tau});
    if (found.procedure) alternative.coverage = found.procedure->references[l].coverage;
    for (const LabResult& lab : found.labs) {
      if (found.entries[lab.entries[0]].loop == loop.loop && is_discrepant(lab.doe.en.value_or(0)))
        alternative.discrepant.push_back(lab.lab);
    }
  }
}

}  // namespace

Comparison without_labs(Comparison comparison, const ComparisonResult& result,
                        const std::vector<std::size_t>& labs) {
  std::vector<Exclusion>& exclusions = comparison.frozen_exclusions.emplace(result.exclusions);
  for (const std::size_t lab : labs) {
    for (const std::size_t i : result.labs[lab].entries)
      exclusions.push_back({result.entries[i].lab, result.entries[i].loop});
  }
  comparison.exclusion = ExclusionRule::none;
  comparison.bilateral = Bilateral::none;
  comparison.propagation = comparison.procedure = false;
  comparison.leave_one_out = comparison.side_by_side = false;
  return comparison;
}

void leave_each_out(const Comparison& comparison, const engine::Simulator& simulator,
                    ComparisonResult& result) {
  const Refuser refuse(comparison.name);
  if (comparison.simulated) refuse("simulated laboratories have no results to leave out");
  if (result.labs.size() > kMostLabsToLeaveOut) {
    refuse(fmt::format("leaving one out takes at most {} laboratories, not {}", kMostLabsToLeaveOut,
                       result.labs.size()));
  }
  const EstimatorDefinition& estimator = definition_of(comparison.reference);
  for (std::size_t i = 0; i < result.labs.size(); ++i) {
    LabResult& lab = result.labs[i];
    if (!estimator.estimated() || !lab.included) {
      const bool is_reference =
          comparison.reference == Reference::pilot && lab.lab == comparison.pilot;
      if (!is_reference) lab.doe_left_out = lab.doe;
      continue;
    }
    Comparison variant = without_labs(comparison, result, {i});
    variant.propagation = comparison.propagation && !*estimator.has_derivative;
    try {
      lab.doe_left_out = std::move(evaluate_variant(variant, simulator).labs[i].doe);
    } catch (const InputError& error) {
      refuse(fmt::format("'{}' cannot be left out in turn: {}", lab.lab, cause_in(error)));
    }
  }
}

void set_side_by_side(const Comparison& comparison, const engine::Simulator& simulator,
                      ComparisonResult& result) {
  SideBySide& all = result.side_by_side.emplace();
  if (!comparison.simulated) {
    Comparison model =
        with_reference(without_labs(comparison, result, {}), Reference::mandel_paule, 0);
    model.procedure = false;
    try {
      all.tau = evaluate_variant(model, simulator).tau.value_or(0);
    } catch (const InputError& error) {
      Refuser(comparison.name)(
          fmt::format("no references can be set side by side: {}", error.what()));
    }
  }
  all.tau = comparison.true_tau.value_or(all.tau);
  for (const Reference reference : references()) {
    if (!definition_of(reference).estimated()) continue;
    try {
      add_alternatives(reference,
                       evaluate_variant(with_reference(comparison, reference, all.tau), simulator),
                       all);
    } catch (const InputError& error) {
      all.refused.emplace_back(reference, cause_in(error));
    }
  }
}

}  // namespace gumshoe::models
