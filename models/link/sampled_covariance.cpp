#include "models/link/sampled_covariance.hpp"

#include "engine/graph/graph.hpp"

namespace gumshoe::models {

std::optional<Matrix> sampled_covariance(const Workspace& workspace,
                                         const std::vector<LinearForm>& forms, RunOptions options) {
  using engine::Access;
  if (forms.size() > engine::kMostJointOutputs) return std::nullopt;
  std::vector<engine::NodeId> nodes;
  nodes.reserve(forms.size());
  for (const LinearForm& form : forms) {
    nodes.push_back(Access::node(*Access::graph(workspace.model), workspace.basis.quantity(form)));
  }
  Model model = Access::copy(workspace.model);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    model.output(std::to_string(k), Access::quantity(Access::graph(model), nodes[k]));
  }
  options.trials = 1'000'000;
  const ModelResult run = engine::LocalSimulator(options).run(
      model, {.name = "link covariance", .gum = false, .correlations = true});

  Matrix covariance(forms.size(), std::vector<double>(forms.size()));
  std::vector<double> u;
  for (std::size_t k = 0; k < forms.size(); ++k) {
    if (!run.outputs[k].mc.u.value) return std::nullopt;
    u.push_back(*run.outputs[k].mc.u.value);
    covariance[k][k] = square(u[k]);
  }
  for (const OutputCorrelation& pair : run.correlations) {
    const std::size_t i = std::stoul(pair.first);
    const std::size_t j = std::stoul(pair.second);
    covariance[i][j] = covariance[j][i] = pair.mc.value.value_or(0) * u[i] * u[j];
  }
  return covariance;
}

}  // namespace gumshoe::models
