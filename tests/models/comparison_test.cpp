#include <numbers>

#include "tests/models/support.hpp"

namespace gumshoe::test {
namespace {

// The figures are those of R's metafor.
TEST(Pcb28, EveryEstimator) {
  struct Case {
    Reference reference;
    double value, u;
    std::optional<double> tau;
  };
  for (const Case& expected : {Case{Reference::weighted_mean, 33.299566, 0.183927},
                               Case{Reference::dersimonian_laird, 33.600433, 0.744998, 1.711415},
                               Case{Reference::mandel_paule, 33.585341, 0.627564, 1.405185},
                               Case{Reference::reml, 33.588978, 0.651367, 1.467696}}) {
    for (const double unit : {1.0, 1e-6, 1e9}) {
      Comparison comparison = pcb28();
      comparison.reference = expected.reference;
      for (Measurement& row : comparison.measurements) {
        row.value *= unit;
        row.u *= unit;
      }
      const ComparisonResult result = analytic(comparison);
      EXPECT_NEAR(*result.loops[0].reference.gum.value / unit, expected.value, 5e-7);
      EXPECT_NEAR(*result.loops[0].reference.gum.u / unit, expected.u, 5e-7);
      ASSERT_EQ(result.tau.has_value(), expected.tau.has_value());
      EXPECT_NEAR(result.tau.value_or(0) / unit, expected.tau.value_or(0), 5e-7);
      EXPECT_NEAR(result.consistency->chi2, 68.2154, 5e-5);
      EXPECT_EQ(result.consistency->dof, 5U);
    }
  }
}

TEST(Pcb28, LargestConsistentSubset) {
  Comparison comparison = pcb28();
  comparison.exclusion = ExclusionRule::largest_consistent_subset;
  const ComparisonResult result = analytic(comparison);
  EXPECT_EQ(excluded(result), "NARL NRC");
  EXPECT_NEAR(*result.loops[0].reference.gum.value, 32.397826, 5e-7);
  EXPECT_NEAR(*result.loops[0].reference.gum.u, 0.217270, 5e-7);
  EXPECT_NEAR(result.initial_consistency->chi2, 68.2154, 5e-5);
  EXPECT_NEAR(*lab_of(result, "NRC").doe.u, std::hypot(0.38, 0.217270), 5e-7);
  EXPECT_NEAR(*lab_of(result, "NMIJ").doe.u, std::sqrt(square(0.40) - square(0.217270)), 5e-7);
}

TEST(Pcb28, EquivalenceWithAndWithoutTau) {
  Comparison comparison = pcb28();
  comparison.reference = Reference::dersimonian_laird;
  const ComparisonResult result = analytic(comparison);
  const double tau2 = square(1.711415);
  const double reference = square(0.744998);
  const double weight = reference / (square(0.38) + tau2);
  EXPECT_NEAR(square(*lab_of(result, "NRC").doe.u), square(0.38) + tau2 - reference, 3e-6);
  EXPECT_NEAR(square(*lab_of(result, "NRC").doe_without_tau->u),
              square(0.38) * (1 - 2 * weight) + reference, 3e-6);
  EXPECT_NEAR(square(*result.bilateral[0].u), square(1.03) + square(0.69) + 2 * tau2, 4e-6);
  EXPECT_NEAR(*result.bilateral[0].u_without_tau, std::hypot(1.03, 0.69), 1e-12);
}

TEST(K5, PublishedEquivalencesAndExclusions) {
  const ComparisonResult result = analytic(k5());
  EXPECT_EQ(excluded(result), "BIM TUBITAK");
  EXPECT_EQ(result.exclusions[1].round, 2U);
  EXPECT_LT(*result.exclusions[1].statistic, -1);
  EXPECT_NEAR(*result.loops[0].instability, 2.4, 0.05);
  EXPECT_NEAR(*result.loops[1].instability, 0.6, 0.05);
  EXPECT_NEAR(*result.loops[0].reference.gum.value, 9.6, 0.05);
  EXPECT_NEAR(*result.loops[1].reference.gum.value, -1.8, 0.05);
  EXPECT_GT(*result.loops[0].drift->p, 0.05);
  for (const PublishedDoe& published : k5_does()) {
    EXPECT_NEAR(*lab_of(result, published.lab).doe.d, published.d, 0.06) << published.lab;
    EXPECT_NEAR(2 * *lab_of(result, published.lab).doe.u, published.expanded, 0.06)
        << published.lab;
  }
}

TEST(K5, MonteCarloConfirmsEveryUncertainty) {
  Comparison comparison = k5();
  comparison.procedure = false;
  const ComparisonResult result = sampled(comparison, 50'000);
  for (const LabResult& lab : result.labs) EXPECT_TRUE(agrees(lab.doe.quantity.mc.u, *lab.doe.u));
  ASSERT_EQ(result.bilateral.size(), 22U * 21 / 2);
  for (const BilateralEquivalence& pair : result.bilateral) {
    const Matrix& v = result.doe_covariance;
    const double u = std::sqrt(v[pair.first][pair.first] + v[pair.second][pair.second] -
                               2 * v[pair.first][pair.second]);
    EXPECT_NEAR(*pair.u, u, 1e-10);
    EXPECT_TRUE(agrees(pair.quantity->mc.u, u));
  }
}

TEST(K5, FrozenExclusionsStayAndTheRuleStillSpeaks) {
  Comparison comparison = k5();
  comparison.frozen_exclusions = analytic(comparison).exclusions;
  for (Measurement& row : comparison.measurements) {
    if (row.lab == "TUBITAK") row.value = 9;
  }
  const ComparisonResult result = analytic(comparison);
  EXPECT_EQ(excluded(result), "BIM TUBITAK");
  ASSERT_EQ(result.unfrozen_exclusions.size(), 1U);
  EXPECT_EQ(result.unfrozen_exclusions[0].lab, "BIM");
  EXPECT_NEAR(*result.loops[0].reference.gum.value, 9.6, 0.05);
}

TEST(K8_1, DifferencesFromThePilot) {
  struct Case {
    int volts;
    double start, u_start, slope, u_slope, s, correction, u_correction, d, u, dof;
  };
  for (const Case& published :
       {Case{1000, 2.687, 0.040, 0.00191, 0.00025, 0.072, -0.013, 0.017, 0.418, 0.174, 296},
        Case{100, 1.673, 0.042, 0.00183, 0.00026, 0.076, -0.126, 0.031, 0.152, 0.142, 100}}) {
    const ComparisonResult result = analytic(k8_1(published.volts, false));
    // A whole last digit, since the inputs are rounded too.
    const DriftLine& line = *result.loops[0].drift;
    EXPECT_NEAR(line.intercept, published.start, 0.001);
    EXPECT_NEAR(line.u_intercept, published.u_start, 0.001);
    EXPECT_NEAR(line.slope, published.slope, 0.00001);
    EXPECT_NEAR(line.u_slope, published.u_slope, 0.00001);
    EXPECT_NEAR(line.s, published.s, 0.001);
    EXPECT_LT(*line.p, 0.001);
    const EntryResult& cem = result.entries[1];
    EXPECT_NEAR(cem.correction, published.correction, 0.001);
    EXPECT_NEAR(cem.u_correction, published.u_correction, 0.001);
    EXPECT_NEAR(cem.u, published.u, 0.001);
    EXPECT_NEAR(cem.dof / published.dof, 1, 0.03);
    EXPECT_NEAR(*result.labs[1].doe.d, published.d, 0.001);
    EXPECT_EQ(*result.labs[0].doe.u, 0);
    EXPECT_FALSE(result.labs[0].doe.en);
  }
}

TEST(K8_1, FromRawReadings) {
  const ComparisonResult result = analytic(k8_1(100, true));
  EXPECT_NEAR(result.loops[0].drift->intercept, 1.669, 0.0005);
  EXPECT_NEAR(*result.loops[0].instability, 0.078, 0.0005);
  EXPECT_NEAR(*result.labs[1].doe.d, 0.156, 0.0005);
  EXPECT_NEAR(result.entries[1].u, 0.144, 0.0005);
}

TEST(K8_1, CompatibilityIndices) {
  EXPECT_NEAR(*analytic(k8_1(300, false)).labs[1].doe.en, 0.53, 0.01);
  EXPECT_NEAR(*analytic(k8_1(30, false)).labs[1].doe.en, 0.23, 0.01);
}

Comparison drifting() {
  Comparison comparison{.pilot = "P",
                        .lab_correlation = 1,
                        .standard = {.drift = true},
                        .reference = Reference::pilot};
  // The line is 1 + 0.1·day, with s² = 0.02 and Σ(day − 15)² = 500.
  for (const auto& [day, value] : {std::pair(0, 1.1), {10, 1.9}, {20, 2.9}, {30, 4.1}}) {
    comparison.measurements.push_back({.lab = "P", .value = value, .u = 0.3, .day = day});
  }
  comparison.measurements.push_back({.lab = "X", .value = 7.5, .u = 0.4, .day = 55});
  return comparison;
}

TEST(Standard, DriftCarriesTheUncertaintyOfItsSlope) {
  Comparison comparison = drifting();
  const double by_readings = 0.02 * (1 + 1.0 / 4 + 40.0 * 40 / 500);
  Equivalence doe = analytic(comparison).labs[1].doe;
  EXPECT_NEAR(*doe.d, 1, 1e-12);
  EXPECT_NEAR(square(*doe.u), 0.25 + by_readings, 1e-12);
  EXPECT_EQ(doe.quantity.gum.dof, kInfiniteDof);
  comparison.standard.instability = Instability::pooled;
  EXPECT_NEAR(analytic(comparison).labs[1].doe.quantity.gum.dof,
              2 * square((0.25 + by_readings) / by_readings), 1e-9);
}

TEST(Standard, ACoefficientCancelsBetweenEqualConditionsAndAlongTheLine) {
  Comparison comparison = drifting();
  const double without = *analytic(comparison).labs[1].doe.u;
  comparison.standard.influences = {{"T", 20, Distribution::normal(0.5, 0.2)}};
  for (Measurement& row : comparison.measurements)
    row.conditions = {{"T", Distribution::normal(22 + *row.day / 10, 0)}};
  const Equivalence doe = analytic(comparison).labs[1].doe;
  EXPECT_NEAR(*doe.d, 1, 1e-12);
  EXPECT_NEAR(*doe.u, without, 1e-12);
  comparison.measurements.back().conditions[0].distribution = Distribution::rectangular(29.5, 0.3);
  EXPECT_NEAR(square(*analytic(comparison).labs[1].doe.u),
              square(without) + square(2 * 0.2) + square(0.5 * 0.3) / 3, 1e-12);
}

TEST(Standard, UncorrectedDriftIsWarnedOf) {
  Comparison comparison = drifting();
  comparison.standard.drift = false;
  const ComparisonResult result = analytic(comparison);
  ASSERT_FALSE(result.warnings.empty());
  EXPECT_NE(result.warnings[0].find("drift significantly"), std::string::npos);
}

TEST(Standard, BothReadingsOfTheLoopCovariance) {
  Comparison comparison{.pilot = "P", .lab_correlation = 0.5, .reference = Reference::pilot};
  for (const char* loop : {"A", "A", "B", "B"})
    comparison.measurements.push_back({"P", loop, 0, 2, 5});
  comparison.measurements.push_back({"X", "A", 0, 1});
  comparison.measurements.push_back({"Y", "B", 0, 1});
  // Each of the pilot's means has variance 3, and they share one estimate with ν = 5.
  const auto between_loops = [&] { return analytic(comparison).bilateral.back().quantity->gum; };
  EXPECT_NEAR(square(*between_loops().u), 2 + 2 * (3 - 0.5 * 3), 1e-12);
  EXPECT_NEAR(between_loops().dof, 5 * square(5.0 / 3), 1e-9);
  comparison.loop_covariance = LoopCovariance::readings;
  EXPECT_NEAR(square(*between_loops().u), 2 + 2 * (3 - 0.5 * 4), 1e-12);
}

TEST(Mean, ScatterAndEquivalences) {
  Comparison comparison = table({{1, 1}, {2, 2}, {3, 1}, {6, 2}, {40, 3}});
  comparison.reference = Reference::mean;
  comparison.exclusion = ExclusionRule::mad;
  ComparisonResult result = analytic(comparison);
  EXPECT_EQ(excluded(result), "L4");
  EXPECT_NEAR(*result.exclusions[0].statistic, 37 / (2 * 1.4826), 1e-12);
  EXPECT_NEAR(*result.loops[0].reference.gum.value, 3, 1e-12);
  EXPECT_NEAR(square(*result.loops[0].u_scatter), 14.0 / 12, 1e-12);
  EXPECT_NEAR(*result.loops[0].scatter_k, 3.182446, 5e-7);
  EXPECT_NEAR(square(*result.labs[1].doe.u), 0.5 * 4 + 10.0 / 16, 1e-12);
  comparison.use_scatter = true;
  result = analytic(comparison);
  EXPECT_NEAR(square(*result.labs[1].doe.u), 0.5 * 4 + 14.0 / 12, 1e-12);
  EXPECT_NEAR(square(*result.labs[4].doe.u), 9 + 14.0 / 12, 1e-12);
  EXPECT_NEAR(square(*result.labs[1].doe.quantity.gum.u), 0.5 * 4 + 10.0 / 16, 1e-12);
}

TEST(Median, ComesFromPropagation) {
  Comparison comparison = table({{5, 1}, {5, 1}, {5, 1}});
  comparison.reference = Reference::median;
  const ComparisonResult result = sampled(comparison);
  // The variance of the median of three normal variables; its covariance with each is 1/3.
  const double variance = 1 - std::sqrt(3.0) / std::numbers::pi;
  EXPECT_FALSE(result.loops[0].reference.gum.u);
  EXPECT_TRUE(agrees(result.loops[0].reference.mc.u, std::sqrt(variance)));
  EXPECT_TRUE(agrees(result.labs[0].doe.quantity.mc.u, std::sqrt(1 + variance - 2.0 / 3)));
  EXPECT_EQ(result.labs[0].doe.u, result.labs[0].doe.quantity.mc.u.value);
  EXPECT_NEAR(*result.bilateral[0].quantity->gum.u, std::sqrt(2.0), 1e-12);
  EXPECT_TRUE(agrees(result.procedure->references[0].u, std::sqrt(variance)));
}

TEST(Median, ValueAndScatterAtEverySize) {
  std::mt19937_64 random(1);
  const auto median_of = [](std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  };
  for (std::size_t count = 2; count < 40; ++count) {
    Comparison comparison = random_table(random, count, 1);
    comparison.reference = Reference::median;
    comparison.bilateral = Bilateral::none;
    std::vector<double> values;
    for (const Measurement& row : comparison.measurements) values.push_back(row.value);
    const double median = median_of(values);
    for (double& value : values) value = std::abs(value - median);
    const LoopResult loop = analytic(comparison).loops[0];
    EXPECT_NEAR(*loop.reference.gum.value, median, 1e-12);
    EXPECT_NEAR(*loop.u_scatter, 1.858 * median_of(values) / std::sqrt(count - 1), 1e-12);
  }
}

TEST(Correlation, SharedTraceabilityDoesNotAverageAway) {
  Comparison comparison = table({{1, 5}, {2, 5}, {3, 5}, {6, 5}});
  comparison.measurements[0].budget = {{"a", Distribution::rectangular(0, 3 * std::sqrt(3.0))},
                                       {"b", Distribution::normal(0, 4)}};
  comparison.traceability = {{"standard", {"L0", "L1", "L2", "L3", "absent"}, 3}};
  const ComparisonResult result = sampled(comparison);
  EXPECT_NEAR(square(*result.loops[0].reference.gum.u), 9 + 16.0 / 4, 1e-12);
  EXPECT_TRUE(agrees(result.loops[0].reference.mc.u, std::sqrt(13.0)));
  EXPECT_TRUE(agrees(result.procedure->references[0].u, std::sqrt(13.0)));
  EXPECT_NEAR(result.consistency->chi2, 14.0 / 16, 1e-12);
  EXPECT_NEAR(square(*result.bilateral[0].u), 32, 1e-12);
}

TEST(Exclusion, TheIncludeColumnComesFirst) {
  Comparison comparison = table({{0, 1}, {1, 1}, {-1, 1}, {30, 1}, {0.5, 1}});
  comparison.measurements[4].include = false;
  comparison.exclusion = ExclusionRule::en;
  const ComparisonResult result = analytic(comparison);
  EXPECT_EQ(excluded(result), "L4 L3");
  EXPECT_EQ(result.exclusions[0].reason, Exclusion::Reason::include_column);
  EXPECT_NEAR(*result.exclusions[1].statistic, 22.5 / (2 * std::sqrt(0.75)), 1e-12);
  EXPECT_NEAR(*result.labs[4].doe.en, 0.5 / (2 * std::sqrt(4.0 / 3)), 1e-12);
}

TEST(Exclusion, TwoThatDisagreeAreBothKept) {
  Comparison comparison = table({{0, 1}, {30, 1}});
  comparison.exclusion = ExclusionRule::en;
  const ComparisonResult result = analytic(comparison);
  EXPECT_EQ(excluded(result), "");
  EXPECT_NE(result.warnings.at(0).find("keeps both"), std::string::npos);
}

TEST(Size, FiveHundredLaboratories) {
  std::mt19937_64 random(2);
  Comparison comparison = random_table(random, 500, 1);
  comparison.exclusion = ExclusionRule::en;
  comparison.bilateral = Bilateral::none;
  const ComparisonResult result = sampled(comparison, 2000);
  EXPECT_FALSE(result.exclusions.empty());
  for (const LabResult& lab : result.labs) EXPECT_TRUE(!lab.included || std::abs(*lab.doe.en) <= 1);
  // No exclusion at all has a chance of about 0.954^500.
  EXPECT_EQ(*result.procedure->p_any_exclusion.value, 1);
}

}  // namespace
}  // namespace gumshoe::test
