#include "engine/evaluation/regions.hpp"

#include <algorithm>
#include <functional>

#include "engine/distributions/functions.hpp"
#include "engine/graph/joint.hpp"
#include "engine/run/interruption.hpp"
#include "engine/run/simulation.hpp"

namespace gumshoe::engine {
namespace {

constexpr std::uint64_t kMostRegionTrials = 1U << 21U;
// An output that the others explain to this part of its variance adds no dimension.
constexpr double kDependent = 1e-10;

struct Span {
  std::vector<std::size_t> outputs;  ///< those that vary
  CorrelationFactor factor;
};

// Empty if fewer than two outputs vary, or if one lacks its u or a correlation.
std::optional<Span> span_of(const ModelResult& result, bool sampled) {
  const std::size_t n = result.outputs.size();
  if (result.correlations.empty()) return std::nullopt;
  Span span;
  std::vector<std::size_t> row(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    const auto u = sampled ? result.outputs[i].mc.u.value : result.outputs[i].gum.u;
    if (!u) return std::nullopt;
    if (*u == 0) continue;
    row[i] = span.outputs.size();
    span.outputs.push_back(i);
  }
  const std::size_t size = span.outputs.size();
  if (size < 2) return std::nullopt;
  std::vector<std::vector<double>> matrix(size, std::vector<double>(size, 1));
  for (std::size_t i = 0, pair = 0; i < n; ++i) {
    for (std::size_t j = i + 1; j < n; ++j, ++pair) {
      if (row[i] == n || row[j] == n) continue;
      const auto r = sampled ? result.correlations[pair].mc.value : result.correlations[pair].gum;
      if (!r) return std::nullopt;
      matrix[row[i]][row[j]] = matrix[row[j]][row[i]] = *r;
    }
  }
  auto factor = factor_correlations(matrix, kDependent);
  if (!factor) return std::nullopt;
  span.factor = std::move(*factor);
  return span;
}

// The model with two outputs: the distances from the mean that the two shapes of region measure.
Model distances(const Model& model, const ModelResult& result, const Span& span) {
  Model copy = Access::copy(model);
  const std::shared_ptr<Graph>& graph = Access::graph(copy);
  Quantity largest = 0;
  Quantity squares = 0;
  std::vector<Quantity> whitened;
  for (std::size_t i = 0; i < span.outputs.size(); ++i) {
    const std::size_t output = span.outputs[span.factor.order[i]];
    const MonteCarloResult& mc = result.outputs[output].mc;
    const Quantity y = Access::quantity(graph, graph->outputs[output].node);
    const Quantity z = (y - *mc.mean.value) * (1 / *mc.u.value);
    largest = max(largest, abs(z));
    if (i >= span.factor.rank) continue;
    const std::vector<double>& row = span.factor.rows[i];
    std::vector<std::pair<double, Quantity>> terms = {{1 / row[i], z}};
    for (std::size_t j = 0; j < i; ++j) terms.emplace_back(-row[j] / row[i], whitened[j]);
    whitened.push_back(weighted_sum(terms));
    squares = squares + whitened.back() * whitened.back();
  }
  graph->outputs.clear();
  graph->events.clear();
  copy.output("ellipsoid", sqrt(squares));
  copy.output("rectangle", largest);
  return copy;
}

// A distance is measured in the trials' own u, which rises and falls with its quantile. By the
// delta method, with the mean square distance as the scale: exact for elliptical distributions.
Estimate coverage_factor_of(const EmpiricalDistribution& distance, double coverage, double trials) {
  constexpr int kSteps = 2000;
  Estimate k = distance.quantile(coverage);
  double square = 0;
  double fourth = 0;
  double square_beyond = 0;
  for (int step = 0; step < kSteps; ++step) {
    // The steps crowd towards the tail, which carries the fourth power.
    const double from = 1 - std::pow(1 - static_cast<double>(step) / kSteps, 3);
    const double to = 1 - std::pow(1 - static_cast<double>(step + 1) / kSteps, 3);
    const double d2 = std::pow(distance.at_rank((from + to) / 2 * distance.count()), 2);
    square += d2 * (to - from);
    fourth += d2 * d2 * (to - from);
    square_beyond += d2 * std::max(0.0, to - std::max(from, coverage));
  }
  const double inverse_density = *k.se * std::sqrt(distance.count() / (coverage * (1 - coverage)));
  const double scale_variance = *k.value * *k.value * (fourth / (square * square) - 1) / 4;
  const double covariance =
      *k.value * inverse_density * (square_beyond / square - (1 - coverage)) / 2;
  const double variance = *k.se * *k.se + (scale_variance - 2 * covariance) / trials;
  if (variance > 0) k.se = std::sqrt(variance);
  return k;
}

}  // namespace

void add_gum_regions(double coverage, ModelResult& result) {
  const std::optional<Span> span = span_of(result, false);
  if (!span) return;
  const auto outputs = static_cast<double>(span->outputs.size());
  result.ellipsoid = {
      std::sqrt(chi_squared_quantile(coverage, static_cast<double>(span->factor.rank)))};
  result.rectangle = {coverage_factor(1 - (1 - coverage) / outputs, kInfiniteDof)};
}

void add_sampled_regions(const Model& model, const RunOptions& options, ModelResult& result) {
  const std::optional<Span> span = span_of(result, true);
  if (!span) return;
  const Model measured = distances(model, result, *span);
  Simulation simulation(*Access::graph(measured), {result.simulation.name}, options);
  const std::uint64_t trials = std::min(result.simulation.trials, kMostRegionTrials);
  if (trials >= kBatch) {
    simulation.sample({0, trials / kBatch}, Clock::time_point::max());
    throw_if_stopped(options.stop);
  }
  Tally tally = simulation.take();
  tally.merge(simulation.remainder(trials, false));
  for (const std::size_t shape : {0, 1}) {
    const EmpiricalDistribution distance(simulation.layout(), tally, shape);
    if (distance.count() == 0) continue;
    std::optional<CoverageRegion>& region = shape == 0 ? result.ellipsoid : result.rectangle;
    region = {region ? region->gum_k : std::nullopt,
              coverage_factor_of(distance, options.coverage,
                                 static_cast<double>(result.simulation.trials))};
    for (const std::size_t output : span->outputs) {
      if (!result.outputs[output].mc.u.se) region->mc_k.se.reset();
    }
  }
}

}  // namespace gumshoe::engine
