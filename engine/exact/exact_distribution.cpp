#include "engine/exact/exact_distribution.hpp"

#include <cfloat>

#include "engine/distributions/functions.hpp"
#include "engine/distributions/shape.hpp"
#include "engine/exact/inversion.hpp"
#include "engine/run/parallel.hpp"
#include "engine/summary/finite.hpp"

namespace gumshoe::engine {
namespace {

// Of all the outputs of a model that need an inversion: a few seconds at most.
constexpr std::size_t kMostTerms = 250'000;
constexpr std::size_t kMostTermNodes = 1024 * kMostTerms;
constexpr std::size_t kMostNodesOfOutput = std::size_t{1} << 18U;
// Quantiles that are less sure than this part of their spread are not worth the name.
constexpr double kWorstError = 1e-3;

void add_moments(const std::vector<SumTerm>& terms, ExactDistribution& exact) {
  long double variance = 0;
  long double fourth_cumulant = 0;
  for (const auto& [distribution, scale] : terms) {
    const ShapeMoments moments = definition_of(distribution).moments(distribution);
    const long double deviation = static_cast<long double>(scale) * moments.deviation_over_u;
    variance += deviation * deviation;
    fourth_cumulant += moments.excess_kurtosis * (deviation * deviation) * (deviation * deviation);
    if (distribution.shape() == Distribution::Shape::student && distribution.dof() <= 1)
      exact.has_mean = false;
  }
  exact.u = if_finite(std::sqrt(variance));
  if (variance == 0) return;
  exact.excess_kurtosis = if_finite(fourth_cumulant / (variance * variance)).value_or(HUGE_VAL);
}

// The quantile at Φ(score) of one term.
double quantile_of(const SumTerm& term, double score) {
  const Distribution& shape = term.distribution;
  const double origin = (standardised_origin(shape) - shape.value()) / shape.u();
  return term.scale *
         (origin + standardised_at_normal_score(shape, term.scale > 0 ? score : -score));
}

void add_closed_form(const SumTerm& term, double tail, ExactDistribution& exact) {
  const double score = -normal_quantile(tail);
  exact.low = quantile_of(term, -score);
  exact.median = quantile_of(term, 0);
  exact.high = quantile_of(term, score);
  // A narrow gamma distribution has its quantiles from a series.
  const Distribution& shape = term.distribution;
  const bool by_series =
      shape.shape() == Distribution::Shape::gamma && shape.u() < shape.value() / 100;
  exact.error = (by_series ? 1e-7 : 1e-12) * std::max(std::abs(term.scale), exact.high - exact.low);
}

// A first guess at a distance from the centre that holds the interval and the bulk.
double likely_reach(const std::vector<SumTerm>& terms, double tail) {
  const double score = -normal_quantile(std::min(tail, 0.025));
  double reach = 0;
  for (const SumTerm& term : terms) {
    const bool student = term.distribution.shape() == Distribution::Shape::student;
    const double dof = student ? term.distribution.dof() : kInfiniteDof;
    // Wallace's (1959) approximation to Student's quantile.
    const double own =
        student ? std::sqrt(dof * std::expm1(score * score * (1 + 0.25 / dof) / dof)) : score;
    reach = std::hypot(reach, term.scale * own);
  }
  return 1.25 * reach;
}

bool add_inverted(const std::vector<SumTerm>& terms, double tail, const StudentTables& tables,
                  std::size_t most_nodes, ExactDistribution& exact) {
  constexpr int kMostDoublings = 8;
  double reach = likely_reach(terms, tail);
  for (int doubling = 0; doubling < kMostDoublings && std::isfinite(reach); ++doubling) {
    const auto inversion = Inversion::of({terms, reach, tables}, tail, most_nodes);
    if (!inversion) return false;
    if (!inversion->spans(tail)) {
      reach *= 2;
      continue;
    }
    const BoundedFigure low = inversion->quantile(tail);
    const bool symmetric = inversion->symmetric();
    const BoundedFigure median = symmetric ? BoundedFigure() : inversion->quantile(0.5);
    const BoundedFigure high =
        symmetric ? BoundedFigure{-low.value, low.error} : inversion->quantile(1 - tail);
    exact.low = reach * low.value;
    exact.median = reach * median.value;
    exact.high = reach * high.value;
    exact.error = reach * std::max({low.error, median.error, high.error});
    return exact.error <= kWorstError * (exact.high - exact.low) / 2;
  }
  return false;
}

std::optional<ExactDistribution> distribution_of(const IndependentSum& sum, double tail,
                                                 const StudentTables& tables,
                                                 std::size_t most_nodes) {
  ExactDistribution exact{.centre = sum.centre};
  add_moments(sum.terms, exact);
  if (sum.terms.size() == 1) add_closed_form(sum.terms[0], tail, exact);
  if (sum.terms.size() > 1 && !add_inverted(sum.terms, tail, tables, most_nodes, exact))
    return std::nullopt;
  if (!std::isfinite((sum.centre + exact.high) - (sum.centre + exact.low))) return std::nullopt;
  return exact;
}

}  // namespace

ExactResult ExactDistribution::figures() const {
  const double rounding = u == 0 ? 0 : DBL_EPSILON * std::abs(centre);
  return {.mean = has_mean ? std::optional(centre + 0.0) : std::nullopt,
          .u = u,
          .median = centre + median + 0.0,
          .interval = {centre + low + 0.0, centre + high + 0.0},
          .error = error + rounding};
}

std::vector<std::optional<ExactDistribution>> exact_distributions(const Graph& graph,
                                                                  const RunOptions& options) {
  SumFinder finder(graph);
  StudentTables tables;
  std::vector<std::optional<IndependentSum>> sums;
  std::size_t terms = 0;
  for (const NamedNode& output : graph.outputs) {
    std::optional<IndependentSum>& sum = sums.emplace_back(finder.sum_of(output.node));
    if (!sum || sum->terms.size() < 2) continue;
    if (terms + sum->terms.size() > kMostTerms) {
      sum.reset();
      continue;
    }
    terms += sum->terms.size();
    for (const auto& [distribution, scale] : sum->terms) {
      if (distribution.shape() == Distribution::Shape::student)
        tables.try_emplace(distribution.dof(), distribution.dof());
    }
  }
  const std::size_t most_nodes = std::min(kMostNodesOfOutput, kMostTermNodes / (terms + 1));
  std::vector<std::optional<ExactDistribution>> exact(sums.size());
  const int threads = terms > 0 ? thread_count(options.threads) : 1;
  for_each_index(sums.size(), threads, [&](std::size_t i, int /*thread*/) {
    if (sums[i])
      exact[i] = distribution_of(*sums[i], (1 - options.coverage) / 2, tables, most_nodes);
  });
  return exact;
}

}  // namespace gumshoe::engine
