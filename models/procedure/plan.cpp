#include "models/procedure/plan.hpp"

#include <algorithm>
#include <cmath>

#include "engine/distributions/functions.hpp"
#include "engine/graph/joint.hpp"

namespace gumshoe::models {
namespace {

using Indices = std::vector<std::size_t>;

// Batcher's odd-even merge sort, for any count.
std::vector<std::pair<std::size_t, std::size_t>> sorting_network(std::size_t count) {
  std::vector<std::pair<std::size_t, std::size_t>> network;
  for (std::size_t run = 1; run < count; run *= 2) {
    for (std::size_t gap = run; gap > 0; gap /= 2) {
      for (std::size_t start = gap % run; start + gap < count; start += 2 * gap) {
        for (std::size_t i = start; i < start + gap && i + gap < count; ++i) {
          if (i / (2 * run) == (i + gap) / (2 * run)) network.emplace_back(i, i + gap);
        }
      }
    }
  }
  return network;
}

void arrange(Plan& plan, const std::vector<Observation>& all, const Matrix& covariance,
             Indices chosen) {
  std::sort(chosen.begin(), chosen.end(),
            [&](std::size_t a, std::size_t b) { return all[a].name < all[b].name; });
  const std::vector<Indices> groups = connected_groups(covariance, chosen);
  for (std::size_t loop = 0; loop < plan.loops.size(); ++loop) {
    plan.loops[loop].uncorrelated_begin = plan.source.size();
    for (const Indices& group : groups) {
      if (group.size() == 1 && all[group[0]].loop == loop) plan.source.push_back(group[0]);
    }
    plan.uncorrelated = plan.loops[loop].uncorrelated_end = plan.source.size();
  }
  for (const Indices& group : groups) {
    if (group.size() == 1) continue;
    plan.blocks.push_back({plan.source.size(), group.size(), plan.correlation.size()});
    for (const std::size_t i : group) {
      plan.source.push_back(i);
      for (const std::size_t j : group) {
        const double product = std::sqrt(covariance[i][i]) * std::sqrt(covariance[j][j]);
        plan.correlation.push_back(i == j ? 1 : covariance[i][j] / product);
      }
    }
  }
}

void normalise(Plan& plan) {
  const double typical_variance = middle_value(plan.variance);
  plan.scale = std::sqrt(typical_variance);
  ReferenceSettings& settings = plan.method.settings;
  for (std::optional<double>* width :
       {&settings.cutoff, &settings.tau_prior, &settings.sigma_prior}) {
    if (*width) **width /= plan.scale;
  }
  for (LoopPlan& loop : plan.loops) {
    std::vector<double> values;
    values.reserve(loop.members.size());
    for (const std::size_t i : loop.members) values.push_back(plan.results[i].value);
    loop.centre = middle_value(values);
  }
  for (std::size_t i = 0; i < plan.size(); ++i) {
    Observation& result = plan.results[i];
    result.value = (result.value - plan.loops[result.loop].centre) / plan.scale;
    result.bias /= plan.scale;
    plan.variance[i] /= typical_variance;
    for (EstimatedVariance& part : result.estimated) part.variance /= typical_variance;
  }
}

}  // namespace

std::vector<Indices> connected_groups(const Matrix& matrix, const Indices& chosen) {
  std::vector<Indices> groups;
  std::vector<bool> taken(chosen.size());
  for (std::size_t first = 0; first < chosen.size(); ++first) {
    if (taken[first]) continue;
    Indices group = {first};
    std::size_t next = 0;
    while (next < group.size()) {
      const std::vector<double>& row = matrix[chosen[group[next++]]];
      for (std::size_t other = first + 1; other < chosen.size(); ++other) {
        if (row[chosen[other]] == 0 || taken[other]) continue;
        taken[other] = true;
        group.push_back(other);
      }
    }
    std::sort(group.begin(), group.end());
    for (std::size_t& member : group) member = chosen[member];
    groups.push_back(std::move(group));
  }
  return groups;
}

Plan::Plan(const std::vector<Observation>& all, const Matrix& covariance, const Indices& chosen,
           std::size_t loop_count, const Method& how)
    : method(how), loops(loop_count) {
  arrange(*this, all, covariance, chosen);
  for (const std::size_t i : source) {
    loops[all[i].loop].members.push_back(results.size());
    if (!all[i].estimated.empty()) redrawn.push_back(results.size());
    results.push_back(all[i]);
    variance.push_back(covariance[i][i]);
  }
  normalise(*this);
  for (LoopPlan& loop : loops) loop.network = sorting_network(loop.members.size());
  critical_chi2.resize(dof() + 1);
  for (std::size_t nu = *method.rule->tests_subsets ? 1 : dof(); nu <= dof(); ++nu) {
    critical_chi2[nu] =
        engine::chi_squared_quantile(1 - method.significance, static_cast<double>(nu));
  }
}

std::size_t Plan::largest_block() const {
  std::size_t largest = 1;
  for (const Block& block : blocks) largest = std::max(largest, block.size);
  return largest;
}

const Block* Plan::singular_block() const {
  constexpr double kLeastPivot = 1e-5;  // its square leaves the inverse six digits
  for (const Block& block : blocks) {
    Matrix matrix(block.size);
    for (std::size_t i = 0; i < block.size; ++i) {
      const double* row = &correlation[block.offset + i * block.size];
      matrix[i].assign(row, row + block.size);
    }
    const auto factor = engine::factor_correlations(std::move(matrix));
    if (!factor || factor->rank < block.size || factor->rows.back().back() < kLeastPivot) {
      return &block;
    }
  }
  return nullptr;
}

void Plan::tabulate_coverage(double probability) {
  constexpr std::size_t kSteps = 256;
  coverage = probability;
  scatter_k = {0};
  for (std::size_t nu = 1; nu <= dof(); ++nu) {
    scatter_k.push_back(engine::coverage_factor(probability, static_cast<double>(nu)));
  }
  for (const Observation& result : results) {
    // A posterior's interval allows for the degrees of freedom itself.
    if (method.estimator->posterior != nullptr) break;
    most_inverse_dof = std::max(most_inverse_dof, 1 / result.dof);
  }
  inverse_k = {1 / engine::coverage_factor(probability, kInfiniteDof)};
  for (std::size_t step = 1; most_inverse_dof > 0 && step <= kSteps; ++step) {
    const double nu = kSteps / (most_inverse_dof * static_cast<double>(step));
    inverse_k.push_back(1 / engine::coverage_factor(probability, nu));
  }
}

}  // namespace gumshoe::models
