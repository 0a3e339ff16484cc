// The part of ComparisonGraph that tests the results against conditions.

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "engine/distributions/functions.hpp"
#include "models/comparison/comparison_graph.hpp"
#include "models/comparison/standard.hpp"
#include "models/procedure/kernel.hpp"

namespace gumshoe::models {

// χ² is a quadratic form yᵀPy of the values, so its values at y ± t give the slope tᵀPy/tᵀPt.
void ComparisonGraph::test_influences() {
  if (comparison_.standard.tested_influences.empty()) return;
  std::vector<std::size_t> included;
  std::set<std::size_t> loops;
  for (std::size_t i = 0; i < observations_.size(); ++i) {
    if (!result_.entries[i].included) continue;
    included.push_back(i);
    loops.insert(observations_[i].loop);
  }
  if (loops.size() < result_.loops.size() || included.size() < loops.size() + 2) {
    refuse_(
        "too few results are included for a test against a condition: it needs one in each "
        "loop, and two more");
  }
  const Matrix covariance = workspace_.basis.covariance(values_);
  for (const std::string& influence : comparison_.standard.tested_influences) {
    const auto chi2_of = [&](double results, double conditions) {
      std::vector<Observation> mixed = observations_;
      for (std::size_t i = 0; i < mixed.size(); ++i) {
        const std::vector<const Measurement*>& rows = participants_.entries[i].rows;
        const double origin = condition_of(*participants_.entries[0].rows[0], influence).value();
        double distance = 0;
        for (const Measurement* row : rows)
          distance += condition_of(*row, influence).value() - origin;
        mixed[i].value = results * (mixed[i].value - graphs_.centres[mixed[i].loop]) +
                         conditions * distance / static_cast<double>(rows.size());
      }
      const Plan plan(mixed, covariance, included, loops.size(), {});
      if (plan.singular_block() != nullptr)
        refuse_(
            "the results' covariance is singular, so they cannot be tested against a condition");
      return assess(plan).chi2;
    };
    const double precision = chi2_of(0, 1);
    if (!(precision > 0)) {
      refuse_(fmt::format("'{}' is the same for all included results{}, so nothing can be tested",
                          influence, loops.size() > 1 ? " of a loop" : ""));
    }
    const double u = 1 / std::sqrt(precision);
    const double z = (chi2_of(1, u) - chi2_of(1, -u)) / 4;
    const auto dof = static_cast<double>(included.size() - loops.size() - 1);
    const double widening = std::sqrt(std::max((chi2_of(1, 0) - z * z) / dof, 1.0));
    result_.influence_tests.push_back(
        {influence, z * u, u * widening, engine::student_two_sided_p(z / widening, kInfiniteDof)});
  }
}

}  // namespace gumshoe::models
