#include "models/evaluate.hpp"

#include "models/comparison/comparison_graph.hpp"
#include "models/comparison/variants.hpp"

namespace gumshoe {
namespace models {
namespace {

void solve(ComparisonGraph& graph, Workspace& workspace, double coverage) {
  graph.share_own_estimates();
  workspace.shared_estimates.close(workspace.model);
  graph.solve(coverage);
}

}  // namespace

ComparisonResult evaluate(const Comparison& comparison, engine::Simulator& simulator,
                          const std::string& prefix) {
  Workspace workspace;
  ComparisonGraph graph(comparison, "", workspace);
  solve(graph, workspace, simulator.options().coverage);
  Outputs outputs(workspace);
  graph.ask(outputs);
  const bool sample =
      comparison.propagation && definition_of(comparison.reference).posterior == nullptr;
  const ModelResult run = outputs.run(simulator, sample, joined(prefix, "propagation"));
  ComparisonResult result = graph.finish(simulator, prefix);
  result.warnings.insert(result.warnings.end(), run.warnings.begin(), run.warnings.end());
  if (run.simulation.trials > 0)
    result.simulations.insert(result.simulations.begin(), run.simulation);
  if (comparison.leave_one_out) leave_each_out(comparison, simulator, result);
  if (comparison.side_by_side) set_side_by_side(comparison, simulator, result);
  return result;
}

}  // namespace models

void check(const Comparison& comparison) {
  models::Workspace workspace;
  models::ComparisonGraph graph(comparison, "", workspace);
  models::solve(graph, workspace, RunOptions().coverage);
  models::check_joint_distribution(workspace.model, models::Refuser(comparison.name));
  if (!comparison.leave_one_out && !comparison.side_by_side) return;
  engine::GumOnlySimulator analytic({});
  models::evaluate(comparison, analytic, "");
}

ComparisonResult evaluate(const Comparison& comparison, const RunOptions& options) {
  options.check();
  engine::LocalSimulator simulator(options);
  return models::evaluate(comparison, simulator, "");
}

}  // namespace gumshoe
