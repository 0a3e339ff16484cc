#include "models/link/procedure.hpp"

#include <fmt/core.h>

#include <cmath>
#include <memory>

#include "models/evaluate.hpp"
#include "models/link/procedure_kernel.hpp"
#include "models/procedure/workspaces.hpp"

namespace gumshoe::models {
namespace {

using Draws = std::vector<const LinkProcedurePlan::Draw*>;

class LinkStep : public Step {
 public:
  LinkStep(const LinkProcedurePlan& plan, Draws draws) : plan_(plan), draws_(std::move(draws)) {}

  [[nodiscard]] std::size_t result_count() const override {
    return draws_.size() * plan_.figures();
  }
  void evaluate(std::span<const double* const> arguments, std::span<double* const> results,
                std::size_t trials) const override {
    workspaces_.lend([&](KernelPointer& workspace) {
      evaluate_link_trials(plan_, workspace, draws_, arguments, results, trials);
    });
  }

 private:
  const LinkProcedurePlan& plan_;
  Draws draws_;
  mutable Workspaces workspaces_;
};

struct Covered {
  std::vector<LinkCoverage> by_draw;
  ModelResult run;
};

Covered simulate_draws(const LinkProcedurePlan& plan, const Draws& draws,
                       engine::Simulator& simulator, const engine::Request& request) {
  Model model;
  std::vector<Quantity> arguments;
  for (const LinkProcedurePlan::Error& error : plan.errors)
    arguments.push_back(model.input(error.name, Distribution::normal(0, 1)));
  for (const auto& [name, dof] : plan.estimates) {
    arguments.push_back(
        model.input("variance of " + name, Distribution::gamma(1, std::sqrt(2 / dof))));
  }
  std::size_t count = 0;
  for (const Quantity& holds : model.apply(std::make_shared<LinkStep>(plan, draws), arguments))
    model.event(fmt::format("interval {} covers", ++count), holds > 0.5);

  Covered covered{.run = simulator.run(model, request)};
  auto event = covered.run.events.begin();
  for (std::size_t d = 0; d < draws.size(); ++d) {
    LinkCoverage& coverage = covered.by_draw.emplace_back(LinkCoverage{(event++)->probability});
    for (std::size_t l = 0; l < plan.reference_k.size(); ++l)
      coverage.linked_references.push_back((event++)->probability);
    for (std::size_t i = 0; i < plan.linked_does.size(); ++i)
      coverage.linked_does.push_back((event++)->probability);
  }
  return covered;
}

CorrelationCase with_stated_correlation(Link link, double r, const RunOptions& options) {
  link.lab_correlation = r;
  link.lab_correlations.clear();
  link.bilateral = link.regional->bilateral = Bilateral::none;
  if (link.cipm) link.cipm->bilateral = Bilateral::none;
  engine::GumOnlySimulator analytic(options);
  try {
    const LinkResult result = std::move(evaluate(std::span(&link, 1), analytic, "")[0].result);
    return {r, reported_expanded(result.link), reported_expanded(result.linked_references[0])};
  } catch (const InputError&) {
    return {r};  // the results rule out so high an r
  }
}

// In this process, and short: it is for a figure.
std::vector<CorrelationCase> against_correlation(const Link& link, const LinkProcedurePlan& plan,
                                                 RunOptions options, const std::string& name) {
  constexpr std::uint64_t kTrials = 32'768;
  Draws draws;
  for (const auto& [r, draw] : plan.draws_against_r) {
    if (draw) draws.push_back(&*draw);
  }
  if (draws.empty()) return {};
  options.trials = std::min(options.trials.value_or(kTrials), kTrials);
  engine::LocalSimulator local(options);
  const Covered covered =
      simulate_draws(plan, draws, local, {.name = name + " against r", .gum = false});
  std::vector<CorrelationCase> cases;
  auto coverage = covered.by_draw.begin();
  for (const auto& [r, draw] : plan.draws_against_r) {
    if (!draw) continue;
    cases.push_back(with_stated_correlation(link, r, options));
    cases.back().coverage = *coverage++;
  }
  return cases;
}

}  // namespace

void simulate_link_procedure(const Link& link, const LinkProcedurePlan& plan,
                             engine::Simulator& simulator, const std::string& name,
                             LinkResult& result) {
  if (!plan.true_draw) {
    result.warnings.emplace_back(
        "the link's procedure simulation is left out: with so many results it would take too long");
    return;
  }
  Draws draws{&*plan.true_draw};
  if (plan.uncorrelated_draw && plan.uncorrelated_draw->factor != plan.true_draw->factor)
    draws.push_back(&*plan.uncorrelated_draw);
  const Covered covered = simulate_draws(
      plan, draws, simulator, {.name = name, .gum = false, .most_trials = plan.most_trials});
  const SimulationRecord& record = covered.run.simulation;
  result.procedure = {
      .coverage = covered.by_draw[0], .simulation = record, .approximate = plan.approximate};
  if (plan.uncorrelated_draw) result.procedure->if_uncorrelated = covered.by_draw.back();
  result.simulations.push_back(record);
  if (const std::uint64_t lost = covered.run.events[0].non_finite; lost > 0) {
    result.warnings.push_back(
        fmt::format("the link's procedure simulation has no result in {} of its {} trials", lost,
                    record.trials));
  }
  if (plan.most_trials && simulator.options().trials > plan.most_trials) {
    result.warnings.push_back(fmt::format(
        "the link's procedure simulation ran only {} trials, because each is slow", record.trials));
  }
  result.against_correlation = against_correlation(link, plan, simulator.options(), name);
}

}  // namespace gumshoe::models
