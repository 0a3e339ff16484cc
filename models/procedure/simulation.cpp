#include "models/procedure/simulation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <memory>

#include "engine/summary/tally.hpp"
#include "models/procedure/kernel.hpp"
#include "models/procedure/nested_coverage.hpp"
#include "models/procedure/workspaces.hpp"

namespace gumshoe::models {
namespace {

class EvaluationStep : public Step {
 public:
  explicit EvaluationStep(Plan plan) : plan_(std::move(plan)) {}

  [[nodiscard]] std::size_t result_count() const override { return TrialResults::count(plan_); }
  void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                std::size_t trials) const override {
    workspaces_.lend([&](KernelPointer& workspace) {
      evaluate_trials(plan_, workspace, arguments, results, trials);
    });
  }

 private:
  Plan plan_;
  mutable Workspaces workspaces_;
};

std::string slow_part(const Plan& plan) {
  const RuleWork rule = (*plan.method.rule->work)(plan);
  if (rule.operations > 0) return std::string(rule.what);
  if (std::holds_alternative<PlainFunction>(*plan.method.estimator->evaluation)) {
    return fmt::format("the reference '{}'", *plan.method.estimator->name);
  }
  return "least squares on so many correlated results";
}

// Asks for figures, and later hands each to where it belongs.
class EventRequests {
 public:
  explicit EventRequests(Model& model) : model_(model) {}

  void ask(const std::string& name, const Quantity& condition, Estimate& answer) {
    model_.event(name, condition);
    answers_.push_back(&answer);
  }

  void answer(const ModelResult& result) {
    for (std::size_t k = 0; k < answers_.size(); ++k) *answers_[k] = result.events[k].probability;
  }

 private:
  Model& model_;
  std::vector<Estimate*> answers_;
};

void ask_significance(EventRequests& events, const std::vector<Quantity>& trial,
                      const std::string& suffix, Estimate Consistency::*figure,
                      ComparisonResult& result) {
  if (!result.consistency) return;
  events.ask(joined("larger Birge ratio", suffix),
             trial[TrialResults::birge2] > square(result.consistency->birge),
             (*result.consistency).*figure);
  Consistency& initial = *result.initial_consistency;
  events.ask(joined("larger Birge ratio before exclusions", suffix),
             trial[TrialResults::initial_chi2] > initial.chi2, initial.*figure);
}

void ask_references(Model& model, EventRequests& events, const Plan& plan,
                    const std::vector<Quantity>& trial, ComparisonResult& result) {
  std::vector<ProcedureReference>& references = result.procedure->references;
  references.resize(plan.loops.size());
  Plan unruled = plan;
  unruled.method.rule = &definition_of(ExclusionRule::none);
  const Assessment formula = assess(unruled);
  for (std::size_t l = 0; l < plan.loops.size(); ++l) {
    ProcedureReference& reference = references[l];
    reference.loop = result.loops[l].loop;
    const std::string name = joined("reference", reference.loop);
    model.output("error of " + name,
                 plan.scale * trial[TrialResults::of_loop(l, TrialResults::error)]);
    if (*plan.method.estimator->has_derivative) {
      if (plan.method.estimator->posterior == nullptr) reference.u_formula = formula.loops[l].u;
      events.ask("interval covers " + name,
                 trial[TrialResults::of_loop(l, TrialResults::covered)] > 0.5,
                 reference.coverage_propagated);
    }
    if (formula.loops[l].scatter_dof > 0) {
      events.ask("scatter interval covers " + name,
                 trial[TrialResults::of_loop(l, TrialResults::covered_by_scatter)] > 0.5,
                 reference.coverage_scatter);
    }
  }
}

void ask_exclusions(EventRequests& events, const Plan& plan, const std::vector<Quantity>& trial,
                    ComparisonResult& result) {
  events.ask("chi-squared test fails",
             trial[TrialResults::initial_chi2] > plan.critical_chi2.back(),
             result.procedure->p_inconsistent);
  if (!plan.method.rule->excludes()) {
    result.procedure->p_any_exclusion = {0.0, 0.0};
    return;
  }
  events.ask("any exclusion", trial[TrialResults::any_excluded] > 0.5,
             result.procedure->p_any_exclusion);
  for (std::size_t i = 0; i < plan.size(); ++i) {
    events.ask("exclusion of " + plan.results[i].name, trial[TrialResults::included(plan, i)] < 0.5,
               result.entries[plan.source[i]].p_excluded);
  }
}

void ask_everything(Model& model, EventRequests& events, Plan plan, ComparisonResult& result) {
  const double tau = plan.method.true_tau.value_or(result.tau.value_or(0));
  const bool biased = std::any_of(plan.results.begin(), plan.results.end(),
                                  [](const Observation& one) { return one.bias != 0; });
  const std::vector<Quantity> errors = draw_errors(model, plan);
  const std::vector<Quantity> variances = draw_variances(model, plan);
  std::vector<Quantity> trial =
      repeat_evaluation(model, plan, with_tau_and_bias(model, plan, tau, errors), variances);
  ask_references(model, events, plan, trial, result);
  ask_exclusions(events, plan, trial, result);
  if (result.tau) ask_significance(events, trial, "with tau", &Consistency::p_mc_with_tau, result);
  if (result.consistency && (tau > 0 || biased)) {
    // Only through the rule can χ² depend on the estimator.
    if (!*plan.method.rule->uses_reference)
      plan.method.estimator = &definition_of(Reference::weighted_mean);
    trial = repeat_evaluation(model, plan, errors, variances);
  }
  ask_significance(events, trial, "", &Consistency::p_mc, result);
  if (result.consistency) model.output("Birge ratio", sqrt(abs(trial[TrialResults::birge2])));
}

}  // namespace

// The subset search and large correlated blocks are slow. The limit comes from a count of
// operations, never from a clock, so that it is the same on every machine.
std::optional<std::uint64_t> most_trials(const Plan& plan) {
  constexpr double kMostOperations = 4e10;
  constexpr std::size_t kLargestQuickBlock = 32;
  const auto size = static_cast<double>(plan.size());
  const auto block = static_cast<double>(plan.largest_block());
  const RuleWork rule = (*plan.method.rule->work)(plan);
  const auto& evaluation = *plan.method.estimator->evaluation;
  double operations = 0;
  if (plan.largest_block() > kLargestQuickBlock) {
    const auto* kernel = std::get_if<VectorKernel>(&evaluation);
    const double fits = kernel != nullptr ? *kernel->fits_for_tau : 0;
    // A vector of trials inverts in every step towards τ, or once if only its variances are new.
    const double inversions = fits > 0               ? fits * rule.estimates
                              : plan.redrawn.empty() ? 1.0 / 64
                                                     : 1;
    operations += block * block * (rule.estimates + inversions * block / 4);
  }
  if (const auto* plain = std::get_if<PlainFunction>(&evaluation)) {
    const double with_dof = plan.redrawn.empty() ? 0 : plain->operations_with_dof;
    operations += rule.estimates * size * std::max(*plain->operations, with_dof);
  }
  operations += rule.operations;
  if (operations == 0) return std::nullopt;
  return static_cast<std::uint64_t>(kMostOperations / operations);
}

std::vector<Quantity> draw_errors(Model& model, const Plan& plan) {
  std::vector<Quantity> errors;
  for (std::size_t i = 0; i < plan.size(); ++i) {
    errors.push_back(
        model.input(plan.results[i].name, Distribution::normal(0, std::sqrt(plan.variance[i]))));
  }
  for (const auto& [first, size, offset] : plan.blocks) {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        model.correlate(errors[first + j], errors[first + i],
                        plan.correlation[offset + i * size + j]);
      }
    }
  }
  return errors;
}

std::vector<Quantity> with_tau_and_bias(Model& model, const Plan& plan, double tau,
                                        std::vector<Quantity> errors) {
  for (std::size_t i = 0; i < plan.size(); ++i) {
    const Observation& result = plan.results[i];
    if (tau == 0 && result.bias == 0) continue;
    errors[i] = errors[i] + model.input(result.name + ": tau and bias",
                                        Distribution::normal(result.bias, tau / plan.scale));
  }
  return errors;
}

std::vector<Quantity> draw_variances(Model& model, const Plan& plan) {
  std::map<std::string, Quantity> factors;
  std::vector<Quantity> variances;
  for (const std::size_t i : plan.redrawn) {
    std::vector<std::pair<double, Quantity>> terms;
    double known = plan.variance[i];
    for (const auto& [estimate, dof, variance] : plan.results[i].estimated) {
      const auto [factor, is_new] = factors.try_emplace(estimate);
      if (is_new) {
        factor->second =
            model.input("variance of " + estimate, Distribution::gamma(1, std::sqrt(2 / dof)));
      }
      terms.emplace_back(variance, factor->second);
      known -= variance;
    }
    variances.push_back(weighted_sum(terms, std::max(known, 0.0)));
  }
  return variances;
}

std::vector<Quantity> repeat_evaluation(Model& model, Plan plan, std::vector<Quantity> errors,
                                        const std::vector<Quantity>& variances) {
  if (variances.empty()) plan.redrawn.clear();
  errors.insert(errors.end(), variances.begin(), variances.end());
  return model.apply(std::make_shared<const EvaluationStep>(std::move(plan)), errors);
}

void simulate_procedure(Plan plan, engine::Simulator& simulator, const std::string& name,
                        ComparisonResult& result) {
  // Nothing else tells of a posterior's coverage, so a rough figure is worth having.
  const std::uint64_t fewest_useful = plan.method.estimator->posterior != nullptr ? 200 : 1000;
  engine::Request request{.name = name, .gum = false, .most_trials = most_trials(plan)};
  request.few_slow_trials =
      plan.method.estimator->posterior != nullptr && request.most_trials < 4 * engine::kBatch;
  if (request.most_trials && *request.most_trials < fewest_useful) {
    result.warnings.push_back(
        fmt::format("the procedure simulation is left out: with {} results, {} would take too long",
                    plan.size(), slow_part(plan)));
    return;
  }
  plan.tabulate_coverage(simulator.options().coverage);
  ProcedureResult& procedure = result.procedure.emplace();
  Model model;
  EventRequests events(model);
  ask_everything(model, events, plan, result);
  ModelResult run = simulator.run(model, request);
  events.answer(run);

  const bool by_scatter = plan.method.use_scatter;
  if (!by_scatter && !*plan.method.estimator->has_derivative) {
    simulate_nested_coverage(plan, simulator.options(), request.most_trials, result);
  }
  for (std::size_t l = 0; l < plan.loops.size(); ++l) {
    ProcedureReference& reference = procedure.references[l];
    reference.error = std::move(run.outputs[l]);
    reference.bias = reference.error.mc.mean;
    reference.u = reference.error.mc.u;
    reference.coverage = by_scatter ? reference.coverage_scatter : reference.coverage_propagated;
  }
  if (result.consistency) result.consistency->birge_histogram = run.outputs.back().mc.histogram;
  procedure.simulation = run.simulation;
  result.simulations.push_back(run.simulation);
  for (const std::string& warning : run.warnings) {
    result.warnings.push_back("procedure simulation: " + warning);
  }
  const std::optional<std::uint64_t> asked = simulator.options().trials;
  procedure.trials_limited =
      request.most_trials &&
      (asked ? *asked > *request.most_trials : run.simulation.stopped == Stopped::cap);
  if (procedure.trials_limited) {
    result.warnings.push_back(
        fmt::format("the procedure simulation ran only {} trials, because {} is slow",
                    run.simulation.trials, slow_part(plan)));
  }
}

}  // namespace gumshoe::models
