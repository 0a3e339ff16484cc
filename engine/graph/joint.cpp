#include "engine/graph/joint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "engine/distributions/shape.hpp"
#include "gumshoe/error.hpp"

namespace gumshoe::engine {
namespace {

using Shape = Distribution::Shape;
using Matrix = std::vector<std::vector<double>>;

constexpr std::size_t kLargestGroup = 4000;

// An input's shape without its location and scale. Inputs of one shape share the work on it.
struct Marginal {
  std::shared_ptr<const NormalScoreMap> map;
  std::vector<double> hermite;  // empty where there is no variance, and so no r to match
};

// Finds the correlation of normal scores that gives two inputs their stated r.
class CopulaFit {
 public:
  const Marginal& marginal(const Input& input) {
    const Distribution& drawn = input.drawn;
    const bool skewed = definition_of(drawn).sign == Sign::positive;
    const double form = drawn.shape() == Shape::student ? drawn.dof()
                        : skewed                        ? drawn.u() / drawn.value()
                                                        : drawn.form();
    const auto [entry, is_new] =
        marginals_.try_emplace({drawn.shape(), form, in_multivariate_t(input)});
    if (is_new) entry->second = describe(input);
    return entry->second;
  }

  double score_correlation_of(const Input& a, const Input& b, double r,
                              std::vector<std::string>& warnings) {
    if (in_multivariate_t(a) && in_multivariate_t(b) && a.dof_group == b.dof_group) return r;
    if (a.drawn.shape() == Shape::normal && b.drawn.shape() == Shape::normal) return r;
    const Marginal& first = marginal(a);
    const Marginal& second = marginal(b);
    if (first.hermite.empty() || second.hermite.empty()) {
      const std::string warning = fmt::format(
          "input '{}' has no variance, so its r is taken as the correlation of normal scores",
          (first.hermite.empty() ? a : b).name);
      if (std::count(warnings.begin(), warnings.end(), warning) == 0) warnings.push_back(warning);
      return r;
    }
    const auto [entry, is_new] = fitted_.try_emplace({&first, &second, r});
    if (is_new) entry->second = score_correlation(first.hermite, second.hermite, r);
    if (!entry->second) {
      throw InputError(fmt::format(
          "the correlation of '{}' and '{}' is r = {}, but a {} and a {} distribution like these "
          "cannot go beyond r = {:.4f}",
          a.name, b.name, r, a.drawn.shape_name(), b.drawn.shape_name(),
          correlation_from_scores(first.hermite, second.hermite, std::copysign(1.0, r))));
    }
    return *entry->second;
  }

 private:
  static Marginal describe(const Input& input) {
    if (input.drawn.shape() == Shape::normal) return {nullptr, {1}};
    if (!in_multivariate_t(input)) {
      auto map = std::make_shared<const NormalScoreMap>(input.drawn);
      return {map, map->hermite()};
    }
    // t = z·√(ν/χ²), whose correlation with z is E√(ν/χ²) over its root mean square.
    const double dof = input.drawn.dof();
    if (dof <= 2) return {};
    if (dof > 1e6) return {nullptr, {1}};
    return {nullptr,
            {std::sqrt(dof / 2 - 1) * std::exp(std::lgamma(dof / 2 - 0.5) - std::lgamma(dof / 2))}};
  }

  std::map<std::tuple<Shape, double, bool>, Marginal> marginals_;
  std::map<std::tuple<const Marginal*, const Marginal*, double>, std::optional<double>> fitted_;
};

std::vector<std::uint32_t> connected_to(const Graph& graph, std::uint32_t first,
                                        std::vector<int>& position) {
  std::vector<std::uint32_t> members = {first};
  position[first] = 0;
  std::size_t next = 0;
  while (next < members.size()) {
    for (const Correlation& link : graph.inputs[members[next++]].correlations) {
      if (position[link.input] != kNone || graph.inputs[link.input].drawn.u() == 0) continue;
      position[link.input] = static_cast<int>(members.size());
      members.push_back(link.input);
    }
  }
  return members;
}

std::string listed(const Graph& graph, const std::vector<std::uint32_t>& members) {
  constexpr std::size_t kShown = 12;
  std::string names;
  for (std::size_t i = 0; i < std::min(kShown, members.size()); ++i) {
    names += fmt::format("{}'{}'", i > 0 ? ", " : "", graph.inputs[members[i]].name);
  }
  return members.size() > kShown ? names + fmt::format(" and {} more", members.size() - kShown)
                                 : names;
}

}  // namespace

JointDistributions joint_distributions(const Graph& graph) {
  JointDistributions joint;
  CopulaFit copula;
  std::vector<int> position(graph.inputs.size(), kNone);
  for (std::uint32_t first = 0; first < graph.inputs.size(); ++first) {
    if (position[first] != kNone || graph.inputs[first].drawn.u() == 0) continue;
    const std::vector<std::uint32_t> members = connected_to(graph, first, position);
    const std::size_t n = members.size();
    if (n == 1) continue;
    if (n > kLargestGroup) {
      throw InputError(fmt::format("{} inputs are correlated with one another; the limit is {}", n,
                                   kLargestGroup));
    }
    Matrix stated(n, std::vector<double>(n));
    Matrix scores = stated;
    for (std::size_t i = 0; i < n; ++i) {
      stated[i][i] = scores[i][i] = 1;
      const Input& input = graph.inputs[members[i]];
      for (const auto& [other, r] : input.correlations) {
        if (other < members[i] || position[other] == kNone) continue;
        const auto j = static_cast<std::size_t>(position[other]);
        stated[i][j] = stated[j][i] = r;
        scores[i][j] = scores[j][i] =
            copula.score_correlation_of(input, graph.inputs[other], r, joint.warnings);
      }
    }
    const bool scores_differ = scores != stated;
    if (!scores_differ) scores.clear();
    auto factor = factor_correlations(std::move(stated));
    if (!factor) {
      throw InputError(fmt::format(
          "the correlations among {} are impossible: their matrix is not positive semi-definite",
          listed(graph, members)));
    }
    if (scores_differ) factor = factor_correlations(std::move(scores));
    if (!factor) {
      throw InputError(fmt::format(
          "the correlations among {} are too strong for inputs with these distributions: no "
          "Gaussian copula has them",
          listed(graph, members)));
    }
    JointGroup group{.factor = std::move(*factor)};
    for (const std::size_t row : group.factor.order) {
      group.inputs.push_back(members[row]);
      group.maps.push_back(copula.marginal(graph.inputs[members[row]]).map);
    }
    joint.groups.push_back(std::move(group));
  }
  return joint;
}

}  // namespace gumshoe::engine
