#include <bit>
#include <numeric>
#include <set>

#include "engine/distributions/functions.hpp"
#include "tests/models/plain_fit.hpp"
#include "tests/models/support.hpp"

namespace gumshoe::test {
namespace {

// A simulated table, with what a plain calculation needs of it.
struct Problem {
  Problem(std::mt19937_64& random, std::size_t count, double spread, std::size_t loop_count,
          std::size_t correlated)
      : comparison(random_table(random, count, spread)),
        covariance(count, std::vector<double>(count)) {
    comparison.bilateral = Bilateral::none;
    std::uniform_real_distribution<double> uniform(-0.9, 0.9);
    std::vector<double> loadings;
    for (std::size_t i = 0; i < count; ++i) {
      Measurement& row = comparison.measurements[i];
      row.loop = std::to_string(i % loop_count);
      values.push_back(row.value);
      loops.push_back(i % loop_count);
      loadings.push_back(uniform(random));
      covariance[i][i] = square(row.u);
      for (std::size_t j = 0; j < i && i < correlated; ++j) {
        const Measurement& other = comparison.measurements[j];
        comparison.correlations.push_back({row.lab, other.lab, loadings[i] * loadings[j]});
        covariance[i][j] = covariance[j][i] = loadings[i] * loadings[j] * row.u * other.u;
      }
    }
  }

  // Of the results whose bit is set.
  [[nodiscard]] PlainFit fit(double tau2 = 0, unsigned kept = ~0U) const {
    std::vector<double> y;
    std::vector<std::size_t> loop;
    Matrix v;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if ((kept >> i & 1U) == 0) continue;
      y.push_back(values[i]);
      loop.push_back(loops[i]);
      v.emplace_back();
      for (std::size_t j = 0; j < values.size(); ++j) {
        if ((kept >> j & 1U) != 0) v.back().push_back(covariance[i][j] + (i == j ? tau2 : 0));
      }
    }
    return plain_fit(y, loop, v);
  }

  [[nodiscard]] std::size_t loop_count() const {
    return *std::max_element(loops.begin(), loops.end()) + 1;
  }

  [[nodiscard]] std::size_t kept_in(std::size_t loop, unsigned kept) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < loops.size(); ++i) count += loops[i] == loop ? kept >> i & 1U : 0;
    return count;
  }

  Comparison comparison;
  std::vector<double> values;
  std::vector<std::size_t> loops;
  Matrix covariance;
};

unsigned kept_by(const ComparisonResult& result) {
  unsigned kept = 0;
  for (std::size_t i = 0; i < result.entries.size(); ++i)
    kept |= result.entries[i].included ? 1U << i : 0;
  return kept;
}

// The least χ² of the largest consistent subsets, and their size, by trying every one.
std::pair<double, int> best_subset(const Problem& problem) {
  for (auto size = static_cast<int>(problem.values.size());
       size > static_cast<int>(problem.loop_count()); --size) {
    double least = kInfiniteDof;
    for (unsigned kept = 0; kept < 1U << problem.values.size(); ++kept) {
      if (std::popcount(kept) != size || problem.kept_in(0, kept) < 2 ||
          problem.kept_in(problem.loop_count() - 1, kept) < 2)
        continue;
      least = std::min(least, problem.fit(0, kept).chi2);
    }
    if (least <=
        engine::chi_squared_quantile(0.95, size - static_cast<double>(problem.loop_count())))
      return {least, size};
  }
  return {0, 0};
}

TEST(Property, TheSubsetIsTheOneThatTryingAllFinds) {
  std::mt19937_64 random(4);
  for (std::size_t run = 0; run < 90; ++run) {
    Problem problem(random, 7 + run % 4, 1.5 + static_cast<double>(run % 5), 1 + run % 7 / 5,
                    std::array{0U, 3U, 0U, 11U}[run / 4 % 4]);
    // Whole numbers and equal uncertainties make ties.
    for (std::size_t i = 0;
         run % 3 == 0 && problem.comparison.correlations.empty() && i < problem.values.size();
         ++i) {
      problem.comparison.measurements[i].value = problem.values[i] = std::round(problem.values[i]);
      problem.comparison.measurements[i].u = problem.covariance[i][i] = 1;
    }
    problem.comparison.exclusion = ExclusionRule::largest_consistent_subset;
    const auto [chi2, size] = best_subset(problem);
    if (size == 0) {
      EXPECT_THROW(check(problem.comparison), InputError);
      continue;
    }
    const ComparisonResult result = analytic(problem.comparison);
    EXPECT_EQ(std::popcount(kept_by(result)), size) << run;
    EXPECT_NEAR(result.consistency->chi2, chi2, 1e-9) << run;
  }
}

// With equal u, the best subset of any size is a run of neighbours in sorted order.
TEST(Property, TheSubsetOfALargeTableIsTheBestRunOfNeighbours) {
  std::mt19937_64 random(5);
  Comparison comparison = random_table(random, 200, 2);
  std::vector<double> values;
  for (Measurement& row : comparison.measurements) {
    row.u = 1;
    values.push_back(row.value = std::round(row.value * 10) / 10);
  }
  std::sort(values.begin(), values.end());
  const auto least_chi2 = [&](std::size_t size) {
    double least = kInfiniteDof;
    for (const double* run = values.data(); run + size <= values.data() + values.size(); ++run) {
      const double sum = std::accumulate(run, run + size, 0.0);
      least = std::min(
          least, std::inner_product(run, run + size, run, -sum * sum / static_cast<double>(size)));
    }
    return least;
  };
  std::size_t size = values.size();
  while (least_chi2(size) > engine::chi_squared_quantile(0.95, static_cast<double>(size - 1)))
    --size;
  comparison.exclusion = ExclusionRule::largest_consistent_subset;
  comparison.bilateral = Bilateral::none;
  const ComparisonResult result = analytic(comparison);
  EXPECT_EQ(result.loops[0].included, size);
  EXPECT_NEAR(result.consistency->chi2, least_chi2(size), 1e-8);
}

TEST(Property, EnDropsWhatAPlainCalculationDrops) {
  std::mt19937_64 random(6);
  for (std::size_t run = 0; run < 100; ++run) {
    Problem problem(random, 12, 2, 1 + run % 3, run % 8);
    unsigned kept = (1U << 12U) - 1;
    for (unsigned worst = 1; worst != 0; kept &= ~worst) {
      const PlainFit fit = problem.fit(0, kept);
      double largest = 1;
      worst = 0;
      for (std::size_t i = 0; i < 12; ++i) {
        const std::size_t l = problem.loops[i];
        if ((kept >> i & 1U) == 0 || problem.kept_in(l, kept) <= 2) continue;
        const double en = std::abs(problem.values[i] - fit.means[l]) /
                          (2 * std::sqrt(problem.covariance[i][i] - fit.covariance[l][l]));
        if (en > largest) worst = 1U << i;
        largest = std::max(largest, en);
      }
    }
    problem.comparison.exclusion = ExclusionRule::en;
    const ComparisonResult result = analytic(problem.comparison);
    ASSERT_EQ(kept_by(result), kept) << run;
    EXPECT_NEAR(*result.loops[0].reference.gum.value, problem.fit(0, kept).means[0], 1e-10);
    EXPECT_NEAR(square(*result.loops[0].reference.gum.u), problem.fit(0, kept).covariance[0][0],
                1e-10);
  }
}

void expect_highest_likelihood(Problem& problem) {
  problem.comparison.reference = Reference::reml;
  const double tau2 = square(*analytic(problem.comparison).tau);
  const double deviance = problem.fit(tau2).deviance - 1e-10;
  for (const double other : {0.0, tau2 * 0.999, tau2 * 1.001})
    EXPECT_LE(deviance, problem.fit(other).deviance);
  for (int step = -25; step < 25; ++step)
    EXPECT_LE(deviance, problem.fit(std::exp(0.4 * step)).deviance);
}

TEST(Property, EachTauMeetsItsDefinition) {
  std::mt19937_64 random(7);
  for (std::size_t run = 0; run < 60; ++run) {
    Problem problem(random, 4 + run % 5, run % 3 == 0 ? 1 : 3, 1 + run % 2, run % 7);
    const auto dof = static_cast<double>(problem.values.size() - problem.loop_count());
    const PlainFit stated = problem.fit();
    problem.comparison.reference = Reference::dersimonian_laird;
    EXPECT_NEAR(square(*analytic(problem.comparison).tau),
                std::max(0.0, (stated.chi2 - dof) / stated.trace), 1e-9);
    problem.comparison.reference = Reference::mandel_paule;
    EXPECT_NEAR(problem.fit(square(*analytic(problem.comparison).tau)).chi2,
                std::min(dof, stated.chi2), 1e-9);
    expect_highest_likelihood(problem);
  }
}

TEST(Property, WidelyDifferentUncertaintiesMisleadNoIteration) {
  std::mt19937_64 random(8);
  for (const double outlier : {3.0, 4.0, 5.0, 8.0, 60.0}) {
    // Two precise results that agree put a maximum of the likelihood at τ = 0, besides the other.
    Problem problem(random, 4, 1, 1, 0);
    problem.values = {0, 0.001, outlier, -1};
    for (std::size_t i = 0; i < 4; ++i) {
      problem.comparison.measurements[i].value = problem.values[i];
      problem.covariance[i][i] = square(problem.comparison.measurements[i].u = i < 2 ? 0.01 : 1);
    }
    expect_highest_likelihood(problem);
    problem.comparison.reference = Reference::mandel_paule;
    EXPECT_NEAR(problem.fit(square(*analytic(problem.comparison).tau)).chi2, 3, 1e-9);
  }
}

void expect_same(const ComparisonResult& changed, const ComparisonResult& original, double unit,
                 double shift) {
  EXPECT_EQ(excluded(changed), excluded(original));
  EXPECT_NEAR(changed.consistency->chi2, original.consistency->chi2, 1e-7);
  EXPECT_NEAR(changed.tau.value_or(0) / unit, original.tau.value_or(0), 1e-8);
  for (const LoopResult& loop : changed.loops) {
    const LoopResult& before = original.loops[loop.loop == original.loops[0].loop ? 0 : 1];
    EXPECT_NEAR(*loop.reference.gum.value / unit - shift, *before.reference.gum.value, 1e-8);
    EXPECT_NEAR(*loop.u_scatter / unit, *before.u_scatter, 1e-8);
  }
  for (const LabResult& lab : original.labs) {
    EXPECT_NEAR(*lab_of(changed, lab.lab).doe.d / unit, *lab.doe.d, 1e-8);
    EXPECT_NEAR(lab_of(changed, lab.lab).doe.u.value_or(0) / unit, lab.doe.u.value_or(0), 1e-8);
  }
}

Comparison transformed(Comparison comparison, double unit, double shift, std::mt19937_64& random) {
  for (Measurement& row : comparison.measurements) {
    row.value = (row.value + shift) * unit;
    row.u *= unit;
  }
  std::shuffle(comparison.measurements.begin(), comparison.measurements.end(), random);
  return comparison;
}

bool is_refused_by_name(const Comparison& comparison) {
  try {
    check(comparison);
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(*models::definition_of(comparison.reference).name),
              std::string::npos)
        << error.what();
    return true;
  }
  return false;
}

TEST(Property, RescalingShiftingAndReorderingChangeNothingElse) {
  std::mt19937_64 random(9);
  const Comparison tied = table({{-4, 1}, {0, 1}, {0, 1}, {0, 1}, {1, 1}, {-1, 1}, {4, 1}});
  std::set<Reference> served;
  for (Comparison comparison : {k5(), Problem(random, 9, 2, 2, 3).comparison, tied, pcb28()}) {
    comparison.bilateral = Bilateral::none;
    for (const Reference reference : estimated_references()) {
      for (const ExclusionRule rule : models::exclusion_rules()) {
        comparison.reference = reference;
        comparison.exclusion = rule;
        if (is_refused_by_name(comparison)) continue;
        served.insert(reference);
        const ComparisonResult original = analytic(comparison);
        for (const auto& [unit, shift] : {std::pair(1e-21, 0.0), {3.7e9, 0.0}, {1.0, 12345.678}}) {
          expect_same(analytic(transformed(comparison, unit, shift, random)), original, unit,
                      shift);
        }
      }
    }
  }
  EXPECT_EQ(served.size(), estimated_references().size());
}

TEST(Property, RandomNumbersFollowTheLaboratoryNotTheRow) {
  std::mt19937_64 random(10);
  Comparison comparison = pcb28();
  comparison.exclusion = ExclusionRule::en;
  const ComparisonResult original = sampled(comparison, 5000);
  const ComparisonResult changed = sampled(transformed(comparison, 1, 0, random), 5000);
  EXPECT_EQ(changed.procedure->p_any_exclusion.value, original.procedure->p_any_exclusion.value);
  EXPECT_NEAR(*lab_of(changed, "NRC").doe.quantity.mc.median.value,
              *lab_of(original, "NRC").doe.quantity.mc.median.value, 1e-9);
}

}  // namespace
}  // namespace gumshoe::test
