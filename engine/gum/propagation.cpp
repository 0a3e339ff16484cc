#include "engine/gum/propagation.hpp"

#include <cfloat>
#include <numeric>

#include "engine/distributions/functions.hpp"
#include "engine/gum/linear.hpp"
#include "engine/summary/finite.hpp"

namespace gumshoe::engine {
namespace {

double contribution(const Graph& graph, const Sensitivity& sensitivity) {
  const double u = graph.inputs[sensitivity.input].stated.u();
  return u == 0 ? 0 : sensitivity.coefficient * u;
}

std::vector<NodeId> nodes_of(Graph& graph, const std::vector<Quantity>& quantities) {
  std::vector<NodeId> nodes;
  nodes.reserve(quantities.size());
  for (const Quantity& quantity : quantities) nodes.push_back(Access::node(graph, quantity));
  return nodes;
}

}  // namespace

Propagation::Propagation(const Graph& graph, double coverage)
    : graph_(graph),
      coverage_(coverage),
      differentiator_(graph),
      contributions_(graph.inputs.size()) {}

std::vector<long double> Propagation::shares(const Gradient& a, const Gradient& b) {
  for (const Sensitivity& s : b.sensitivities) contributions_[s.input] = contribution(graph_, s);
  std::vector<long double> result;
  result.reserve(a.sensitivities.size());
  for (const Sensitivity& s : a.sensitivities) {
    long double sum = contributions_[s.input];
    long double uncancelled = std::abs(sum);
    for (const auto& [other, r] : graph_.inputs[s.input].correlations) {
      sum += static_cast<long double>(r) * contributions_[other];
      uncancelled += std::abs(r * contributions_[other]);
    }
    const bool cancels = std::abs(sum) <= 2 * DBL_EPSILON * uncancelled;
    result.push_back(cancels ? 0 : sum * contribution(graph_, s));
  }
  for (const Sensitivity& s : b.sensitivities) contributions_[s.input] = 0;
  return result;
}

long double Propagation::covariance(const Gradient& a, const Gradient& b) {
  if (a.undefined_at || b.undefined_at) return NAN;
  const std::vector<long double> parts = shares(a, b);
  return std::accumulate(parts.begin(), parts.end(), 0.0L);
}

// JCGM 100, G.4.1. Inputs that share one estimate of their uncertainty are one component.
double Propagation::effective_dof(const Gradient& gradient, const std::vector<long double>& shares,
                                  long double variance) const {
  if (variance == 0) return kInfiniteDof;
  std::map<int, long double> groups;
  long double sum = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const Input& input = graph_.inputs[gradient.sensitivities[i].input];
    const long double share = shares[i] / variance;
    if (input.dof_group != kNone) {
      groups[input.dof_group] += share;
    } else if (std::isfinite(input.stated.dof())) {
      sum += share * share / input.stated.dof();
    }
  }
  for (const auto& [dof_group, share] : groups) sum += share * share / graph_.group_dof[dof_group];
  return sum > 0 ? static_cast<double>(1 / sum) : kInfiniteDof;
}

bool Propagation::find_correlations(Propagated& propagated) {
  const std::vector<Sensitivity>& sensitivities = propagated.gradient.sensitivities;
  constexpr double kPresent = 1;
  constexpr double kContributes = 2;
  for (const Sensitivity& s : sensitivities) {
    if (graph_.inputs[s.input].stated.u() == 0) continue;
    contributions_[s.input] = s.coefficient == 0 ? kPresent : kContributes;
  }
  bool correlated = false;
  for (const Sensitivity& s : sensitivities) {
    const Input& input = graph_.inputs[s.input];
    const double dof =
        input.dof_group == kNone ? input.stated.dof() : graph_.group_dof[input.dof_group];
    for (const Correlation& link : input.correlations) {
      const double both = std::min(contributions_[s.input], contributions_[link.input]);
      correlated = correlated || both > 0;
      const bool grouped =
          input.dof_group != kNone && input.dof_group == graph_.inputs[link.input].dof_group;
      if (both == kContributes && std::isfinite(dof) && !grouped &&
          !propagated.correlated_finite_dof) {
        propagated.correlated_finite_dof = {s.input, link.input};
      }
    }
  }
  for (const Sensitivity& s : sensitivities) contributions_[s.input] = 0;
  return correlated;
}

Propagated Propagation::propagate(NodeId node, bool with_budget, bool with_second_order) {
  Propagated out{.gradient = differentiator_.gradient(node)};
  const Gradient& gradient = out.gradient;
  GumResult& result = out.result;
  result.value = if_finite(gradient.value);
  const std::vector<long double> parts = shares(gradient, gradient);
  const long double variance = std::max(0.0L, std::accumulate(parts.begin(), parts.end(), 0.0L));
  if (!gradient.undefined_at) result.u = if_finite(std::sqrt(variance));
  for (std::size_t i = 0; with_budget && i < parts.size(); ++i) {
    const Sensitivity& s = gradient.sensitivities[i];
    const Input& input = graph_.inputs[s.input];
    BudgetLine& line = result.budget.emplace_back(BudgetLine{input.name, input.stated});
    if (!result.value) continue;
    line.sensitivity = if_finite(s.coefficient);
    line.contribution = if_finite(std::abs(contribution(graph_, s)));
    if (result.u) line.share = if_finite(parts[i] / variance);
  }
  if (!result.u) return out;

  result.dof = effective_dof(gradient, parts, variance);
  const auto [factor, is_new] = coverage_factors_.try_emplace(result.dof);
  if (is_new) factor->second = coverage_factor(coverage_, result.dof);
  result.k = if_finite(factor->second);
  const double expanded = factor->second * *result.u;
  if (std::isfinite(expanded)) {
    result.interval = {gradient.value - expanded, gradient.value + expanded};
  }
  if (!find_correlations(out) && with_second_order) {
    const std::optional<long double> terms = differentiator_.second_order_variance(node, variance);
    out.second_order_skipped = !terms;
    if (terms) result.u_second_order = if_finite(std::sqrt(variance + *terms));
  }
  return out;
}

std::vector<GumResult> gum_results(const Model& model, const std::vector<Quantity>& quantities,
                                   double coverage) {
  Graph& graph = *Access::graph(model);
  const std::vector<NodeId> nodes = nodes_of(graph, quantities);
  Propagation propagation(graph, coverage);
  std::vector<GumResult> results;
  results.reserve(nodes.size());
  for (const NodeId node : nodes)
    results.push_back(propagation.propagate(node, false, false).result);
  return results;
}

std::vector<std::vector<double>> gum_covariance(const Model& model,
                                                const std::vector<Quantity>& quantities) {
  Graph& graph = *Access::graph(model);
  const std::vector<NodeId> nodes = nodes_of(graph, quantities);
  const std::size_t n = nodes.size();
  Differentiator differentiator(graph);
  std::vector<Gradient> gradients;
  gradients.reserve(n);
  for (const NodeId node : nodes) gradients.push_back(differentiator.gradient(node));
  std::vector<std::vector<double>> matrix(n, std::vector<double>(n, NAN));
  std::vector<double> weighted(graph.inputs.size());  // V·c of one quantity
  for (std::size_t i = 0; i < n; ++i) {
    if (gradients[i].undefined_at) continue;
    std::fill(weighted.begin(), weighted.end(), 0);
    for (const Sensitivity& s : gradients[i].sensitivities) {
      const double part = contribution(graph, s);
      weighted[s.input] += part;
      for (const auto& [other, r] : graph.inputs[s.input].correlations) weighted[other] += r * part;
    }
    for (std::size_t k = 0; k < weighted.size(); ++k) weighted[k] *= graph.inputs[k].stated.u();
    for (std::size_t j = 0; j <= i; ++j) {
      if (gradients[j].undefined_at) continue;
      double sum = 0;
      for (const auto& [input, c] : gradients[j].sensitivities) {
        if (weighted[input] != 0) sum += c * weighted[input];
      }
      matrix[i][j] = matrix[j][i] = sum;
    }
  }
  return matrix;
}

}  // namespace gumshoe::engine
