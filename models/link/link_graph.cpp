#include "models/link/link_graph.hpp"

#include <fmt/core.h>

#include <memory>
#include <utility>

#include "models/link/equivalence_pairs.hpp"
#include "models/link/linking_labs.hpp"
#include "models/link/procedure.hpp"

namespace gumshoe {
namespace models {
namespace {

// The link lists the comparison's warnings and simulations as its own.
ComparisonResult finish_comparison(ComparisonGraph& graph, const char* title,
                                   engine::Simulator& simulator, const std::string& prefix,
                                   LinkResult& link) {
  ComparisonResult finished = graph.finish(simulator, prefix);
  for (const std::string& warning : std::exchange(finished.warnings, {})) {
    link.warnings.push_back(fmt::format("{} comparison: {}", title, warning));
  }
  for (const SimulationRecord& record : std::exchange(finished.simulations, {})) {
    link.simulations.push_back(record);
  }
  return finished;
}

}  // namespace

LinkGraph::LinkGraph(std::span<const Link> links, const engine::Simulator& simulator) {
  for (const Link& link : links) check_settings(link, Refuser(link.name));
  add_cipm(links[0]);
  for (const Link& link : links)
    links_.emplace_back(link, links_.size(), cipm_ ? &*cipm_ : nullptr, workspace_);
  if (recovered_) {
    std::vector<std::string>& warnings = links_[0].result().warnings;
    warnings.insert(warnings.end(), recovered_->warnings.begin(), recovered_->warnings.end());
  }
  solve_comparisons(simulator.options().coverage);
  for (RegionalLink& link : links_) link.estimate(simulator);
}

void LinkGraph::add_cipm(const Link& link) {
  if (link.cipm) cipm_.emplace(*link.cipm, "CIPM", workspace_);
  if (!link.published) return;
  recovered_ = recover_comparison(link, Refuser(link.name));
  cipm_.emplace(recovered_->comparison, "CIPM", workspace_);
}

void LinkGraph::solve_comparisons(double coverage) {
  std::vector<ComparisonGraph*> regionals;
  for (RegionalLink& link : links_) {
    if (link.regional() == nullptr) continue;
    for (ComparisonGraph* earlier : regionals)
      correlate_across(link.input(), *link.regional(), *earlier, workspace_.model);
    regionals.push_back(link.regional());
  }
  if (cipm_) cipm_->share_own_estimates();
  for (ComparisonGraph* regional : regionals) regional->share_own_estimates();
  workspace_.shared_estimates.close(workspace_.model);
  if (cipm_) cipm_->solve(coverage, recovered_ ? &recovered_->reference : nullptr);
  for (ComparisonGraph* regional : regionals) regional->solve(coverage);
}

void LinkGraph::check_correlations() {
  check_joint_distribution(workspace_.model, Refuser(links_[0].input().name));
  for (RegionalLink& link : links_) link.check_true_correlations();
}

std::vector<BilateralEquivalence> LinkGraph::all_pairs(const engine::Simulator& simulator) {
  if (links_[0].input().bilateral == Bilateral::none) return {};
  std::vector<LinearForm> rows;
  for (std::size_t i = 0; cipm_ && i < cipm_->result().labs.size(); ++i)
    rows.push_back(cipm_->lab(i).doe);
  for (const RegionalLink& link : links_)
    rows.insert(rows.end(), link.linked_does().begin(), link.linked_does().end());
  return equivalence_pairs(rows, workspace_, simulator);
}

ModelResult LinkGraph::propagate(engine::Simulator& simulator, const std::string& prefix) {
  Outputs outputs(workspace_);
  for (RegionalLink& link : links_) link.ask(outputs);
  if (cipm_) cipm_->ask(outputs);
  std::size_t events = 0;
  bool sample = false;
  for (RegionalLink& link : links_) {
    events += link.ask_birge_event(events) ? 1 : 0;
    sample = sample || !link.input().regional || link.input().regional->propagation;
  }
  return outputs.run(simulator, sample, joined(prefix, "propagation"));
}

std::vector<PendingLink> LinkGraph::evaluate(engine::Simulator& simulator,
                                             const std::string& prefix) {
  LinkResult& first = links_[0].result();
  first.equivalence_pairs = all_pairs(simulator);
  const ModelResult run = propagate(simulator, prefix);
  if (run.simulation.trials > 0) first.simulations.push_back(run.simulation);
  std::vector<PendingLink> pending;
  for (RegionalLink& link : links_) {
    link.derive(run);
    PendingLink& one = pending.emplace_back();
    if (simulator.samples()) {
      link.simulate_birge(simulator, prefix);
      if (auto plan = link.plan_procedure(simulator.options().coverage)) {
        one.simulate_procedure = [plan = std::move(*plan), input = link.input(),
                                  name = joined(prefix, link.named("link procedure"))](
                                     engine::Simulator& later, LinkResult& result) {
          simulate_link_procedure(input, plan, later, name, result);
        };
      }
    }
    if (link.regional() == nullptr) continue;
    link.result().regional =
        finish_comparison(*link.regional(), "regional", simulator, prefix, link.result());
  }
  if (cipm_) first.cipm = finish_comparison(*cipm_, "CIPM", simulator, prefix, first);
  first.warnings.insert(first.warnings.end(), run.warnings.begin(), run.warnings.end());
  for (std::size_t k = 0; k < links_.size(); ++k) pending[k].result = std::move(links_[k].result());
  return pending;
}

std::vector<PendingLink> evaluate(std::span<const Link> links, engine::Simulator& simulator,
                                  const std::string& prefix) {
  return LinkGraph(links, simulator).evaluate(simulator, prefix);
}

void check(std::span<const Link> links) {
  LinkGraph(links, engine::GumOnlySimulator({})).check_correlations();
}

}  // namespace models

void check(const Link& link) {
  models::check(std::span(&link, 1));
}

LinkResult evaluate(const Link& link, const RunOptions& options) {
  options.check();
  if (link.true_lab_correlation || !link.true_lab_correlations.empty()) check(link);
  engine::LocalSimulator simulator(options);
  auto [result, simulate_procedure] =
      std::move(models::evaluate(std::span(&link, 1), simulator, "")[0]);
  if (simulate_procedure) simulate_procedure(simulator, result);
  return std::move(result);
}

}  // namespace gumshoe
