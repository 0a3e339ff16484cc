#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <string>

#include "models/common.hpp"
#include "models/estimators/estimator.hpp"
#include "models/evaluate.hpp"
#include "models/exclusion/rule.hpp"
#include "tests/models/published.hpp"

namespace gumshoe::test {

using models::Matrix;
using models::square;

/// Every reference that is estimated from the results.
inline std::vector<Reference> estimated_references() {
  std::vector<Reference> all = models::references();
  std::erase_if(all, [](Reference one) { return !models::definition_of(one).estimated(); });
  return all;
}

inline ComparisonResult analytic(const Comparison& comparison) {
  engine::GumOnlySimulator simulator({});
  return models::evaluate(comparison, simulator, "");
}

inline LinkResult analytic(const Link& link) {
  engine::GumOnlySimulator simulator({});
  return models::evaluate(std::span(&link, 1), simulator, "").at(0).result;
}

inline ComparisonResult sampled(const Comparison& comparison, std::uint64_t trials = 200'000) {
  return evaluate(comparison, {.trials = trials});
}

inline ComparisonResult procedure_of(Comparison comparison, std::uint64_t trials = 200'000) {
  comparison.propagation = false;
  comparison.bilateral = Bilateral::none;
  return evaluate(comparison, {.trials = trials});
}

inline std::size_t index_of(const ComparisonResult& result, const std::string& lab) {
  return std::find_if(result.labs.begin(), result.labs.end(),
                      [&](const LabResult& one) { return one.lab == lab; }) -
         result.labs.begin();
}

inline const LabResult& lab_of(const ComparisonResult& result, const std::string& lab) {
  return result.labs.at(index_of(result, lab));
}

/// In order, separated by spaces.
inline std::string excluded(const ComparisonResult& result) {
  std::string names;
  for (const Exclusion& exclusion : result.exclusions) names = models::joined(names, exclusion.lab);
  return names;
}

/// Laboratories L0, L1, ...
inline Comparison table(const std::vector<std::pair<double, double>>& values_and_u) {
  Comparison comparison;
  for (const auto& [value, u] : values_and_u) {
    comparison.measurements.push_back(
        {.lab = "L" + std::to_string(comparison.measurements.size()), .value = value, .u = u});
  }
  return comparison;
}

inline Comparison simulated_labs(std::size_t count) {
  Comparison comparison = table(std::vector(count, std::pair(0.0, 1.0)));
  comparison.simulated = true;
  return comparison;
}

/// Simulated results, `spread` times as scattered as they claim.
inline Comparison random_table(std::mt19937_64& random, std::size_t count, double spread) {
  std::normal_distribution<double> normal;
  std::vector<std::pair<double, double>> rows;
  for (std::size_t i = 0; i < count; ++i) {
    const double u = std::exp(0.6 * normal(random));
    rows.emplace_back(spread * u * normal(random), u);
  }
  return table(rows);
}

/// Within 4.5 standard errors, and half the last digit of a printed figure.
inline testing::AssertionResult agrees(const Estimate& estimate, double expected,
                                       double rounding = 0) {
  if (!estimate.value || !estimate.se) return testing::AssertionFailure() << "no figure";
  if (std::abs(*estimate.value - expected) <= 4.5 * *estimate.se + rounding)
    return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << *estimate.value << " ± " << *estimate.se << ", not " << expected;
}

}  // namespace gumshoe::test
