#include "engine/exact/independent_sum.hpp"

#include <cfloat>
#include <cmath>
#include <map>

#include "engine/graph/joint.hpp"

namespace gumshoe::engine {
namespace {

// The variance of a combination of jointly Gaussian scores. Long, since it holds squares.
struct PooledVariance {
  double dof = kInfiniteDof;
  long double sum = 0;
  long double uncancelled = 0;

  void add(long double part) {
    sum += part;
    uncancelled += std::abs(part);
  }
  [[nodiscard]] bool cancels() const { return sum <= 2 * DBL_EPSILON * uncancelled; }
};

// Inputs of one pool combine into one term: the Gaussians, or the members of a multivariate t.
std::optional<int> pool_of(const Input& input) {
  if (input.drawn.shape() == Distribution::Shape::normal) return kNone;
  return in_multivariate_t(input) ? std::optional(input.dof_group) : std::nullopt;
}

}  // namespace

SumFinder::SumFinder(const Graph& graph)
    : graph_(graph), differentiator_(graph), scales_(graph.inputs.size()) {}

std::optional<std::vector<SumTerm>> SumFinder::terms_of(
    const std::vector<Sensitivity>& sensitivities) const {
  std::vector<SumTerm> terms;
  std::map<int, PooledVariance> pools;
  for (const Sensitivity& sensitivity : sensitivities) {
    const Input& input = graph_.inputs[sensitivity.input];
    const long double scale = scales_[sensitivity.input];
    if (scale == 0) continue;
    if (!std::isfinite(scale)) return std::nullopt;
    const std::optional<int> pool = pool_of(input);
    for (const auto& [other, r] : input.correlations) {
      if (r == 0 || scales_[other] == 0) continue;
      if (!pool || pool != pool_of(graph_.inputs[other])) return std::nullopt;
      pools[*pool].add(scale * r * scales_[other]);
    }
    if (!pool) {
      terms.push_back({input.drawn, scales_[sensitivity.input]});
      continue;
    }
    pools[*pool].add(scale * scale);
    if (*pool != kNone) pools[*pool].dof = input.drawn.dof();
  }
  for (const auto& [pool, variance] : pools) {
    if (variance.cancels()) continue;
    terms.push_back(
        {Distribution::student(0, 1, variance.dof), static_cast<double>(std::sqrt(variance.sum))});
  }
  return terms;
}

std::optional<IndependentSum> SumFinder::sum_of(NodeId node) {
  if (!differentiator_.is_linear(node)) return std::nullopt;
  const Gradient gradient = differentiator_.gradient(node);
  if (gradient.undefined_at) return std::nullopt;
  for (const auto& [input, coefficient] : gradient.sensitivities) {
    const double u = graph_.inputs[input].drawn.u();
    scales_[input] = u == 0 ? 0 : coefficient * u;
  }
  std::optional<std::vector<SumTerm>> terms = terms_of(gradient.sensitivities);
  for (const Sensitivity& sensitivity : gradient.sensitivities) scales_[sensitivity.input] = 0;
  if (!terms) return std::nullopt;
  return IndependentSum{gradient.value, std::move(*terms)};
}

}  // namespace gumshoe::engine
