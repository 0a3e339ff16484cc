#include "engine/evaluation/linear_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/evaluation/warnings.hpp"
#include "engine/graph/plain.hpp"
#include "engine/gum/propagation.hpp"

namespace gumshoe::engine {
namespace {

void warn(const Graph& graph, const std::string& name, const Propagated& propagated,
          Warnings& warnings) {
  const GumResult& gum = propagated.result;
  if (const auto undefined_at = propagated.gradient.undefined_at) {
    warnings.add(
        name, fmt::format("no GUM {}, because {} in {} {} at the estimates",
                          gum.value ? "uncertainty" : "result",
                          operation_name(graph.nodes[*undefined_at].op), graph.place(*undefined_at),
                          gum.value ? "has no derivative" : "is not finite"));
  } else if (!gum.interval) {
    warnings.add(name, "no GUM interval, because it is too wide for the arithmetic");
  }
  if (const auto pair = propagated.correlated_finite_dof) {
    warnings.add(name,
                 fmt::format("the Welch–Satterthwaite formula does not hold for correlated "
                             "inputs with finite degrees of freedom, such as '{}' and '{}'; "
                             "the effective degrees of freedom and k are approximate",
                             graph.inputs[pair->first].name, graph.inputs[pair->second].name));
  }
  if (propagated.second_order_skipped) {
    warnings.add(name, "the second-order u is left out, because the model is too large for it");
  }
}

}  // namespace

LinearResults linear_results(const Graph& graph, const Request& request, double coverage) {
  const std::size_t count = graph.outputs.size();
  if (count == 0 && graph.events.empty()) throw InputError("the model has no output and no event");
  LinearResults out{.rounding = std::vector<double>(count)};
  ModelResult& result = out.result;
  result.simulation.name = request.name;
  for (const NamedNode& output : graph.outputs) result.outputs.push_back({output.name});
  for (const NamedNode& event : graph.events) result.events.push_back({event.name});
  const bool joint = (request.correlations || request.regions) && count <= kMostJointOutputs;
  for (std::size_t i = 0; joint && i < count; ++i) {
    for (std::size_t j = i + 1; j < count; ++j) {
      result.correlations.push_back({graph.outputs[i].name, graph.outputs[j].name});
    }
  }
  if (!request.gum) return out;

  Propagation propagation(graph, coverage);
  Warnings warnings;
  std::vector<Gradient> gradients;
  for (std::size_t i = 0; i < count; ++i) {
    Propagated propagated =
        propagation.propagate(graph.outputs[i].node, i < request.budgeted_outputs, true);
    warn(graph, graph.outputs[i].name, propagated, warnings);
    out.rounding[i] = propagated.gradient.rounding;
    result.outputs[i].gum = std::move(propagated.result);
    if (joint) gradients.push_back(std::move(propagated.gradient));
  }
  warnings.append_to(result.warnings);
  for (std::size_t i = 0, pair = 0; joint && i < count; ++i) {
    for (std::size_t j = i + 1; j < count; ++j, ++pair) {
      const long double norm = static_cast<long double>(result.outputs[i].gum.u.value_or(0)) *
                               result.outputs[j].gum.u.value_or(0);
      if (norm == 0) continue;
      const auto r = static_cast<double>(propagation.covariance(gradients[i], gradients[j]) / norm);
      result.correlations[pair].gum = std::clamp(r, -1.0, 1.0);
    }
  }
  return out;
}

}  // namespace gumshoe::engine
