#include "tests/models/plain_fit.hpp"
#include "tests/models/support.hpp"

namespace gumshoe::test {
namespace {

TEST(K8Link, PublishedFigures) {
  const LinkResult high = analytic(k8_link(1000));
  EXPECT_NEAR(*high.link.gum.value, -0.126, 0.001);
  EXPECT_NEAR(*high.link.gum.u, 0.065, 0.001);
  EXPECT_NEAR(high.link.gum.dof / 102, 1, 0.03);
  EXPECT_NEAR(*high.u_external, 0.078, 0.001);
  EXPECT_NEAR(high.consistency->birge, 1.19, 0.01);
  EXPECT_NEAR(high.t_internal->p, 0.057, 0.002);
  EXPECT_NEAR(high.t_external->p, 0.25, 0.005);
  EXPECT_NEAR(*high.linking_labs[2].weight, 0.670, 0.003);
}

// The report prints 0.80, which does not follow from its own table.
TEST(K8Link, TheLowerRatioHasABirgeRatioOf1_39) {
  const LinkResult low = analytic(k8_link(100));
  EXPECT_NEAR(*low.link.gum.value, 0.0416, 0.00005);
  EXPECT_NEAR(*low.link.gum.u, 0.0656, 0.00005);
  EXPECT_NEAR(low.link.gum.dof, 93.0, 0.05);
  EXPECT_NEAR(*low.u_external, 0.091, 0.0005);
  EXPECT_NEAR(low.consistency->birge, 1.39, 0.005);
  EXPECT_NEAR(low.t_internal->p, 0.53, 0.005);
}

TEST(K8Link, ThreeBirgeProbabilities) {
  Link link = k8_link(1000);
  link.birge_threshold = 1.19;
  const LinkResult result = evaluate(link, {.trials = 400'000});
  const BirgeProbability& probability = *result.birge_probability;
  EXPECT_NEAR(probability.analytic, std::exp(-square(1.19)), 1e-12);
  EXPECT_TRUE(agrees(probability.gaussian, probability.analytic));
  EXPECT_TRUE(agrees(probability.redrawn, 0.260, 0.0005));
  EXPECT_TRUE(agrees(probability.student, 0.384, 0.0005));
  EXPECT_TRUE(agrees(result.link.mc.interval.high, *result.link.gum.value + 0.155, 0.0005));
  EXPECT_NEAR(*result.link.gum.k * *result.link.gum.u, 0.129, 0.0005);
}

// For 100 V the report prints ν = 76, by way of a truncated ν of the transfer. The
// Welch-Satterthwaite formula on the ten components in its tables 7 and 8 gives 79.5.
TEST(K8_1Link, PublishedFigures) {
  struct Case {
    int volts;
    double transfer, d, u, dof, expanded;
  };
  for (const Case& published :
       {Case{1000, 0.081, 0.466, 0.202, 324, 0.398}, Case{100, 0.118, 0.202, 0.203, 79.5, 0.404}}) {
    const LinkResult result = analytic(k8_1_link(published.volts, false));
    const GumResult& cem = result.linked_does[1].quantity.gum;
    EXPECT_NEAR(*result.linking_labs[0].u_transfer, published.transfer, 0.001);
    EXPECT_NEAR(*cem.value, published.d, 0.001);
    EXPECT_NEAR(*cem.u, published.u, 0.001);
    EXPECT_NEAR(cem.dof / published.dof, 1, 0.03);
    EXPECT_NEAR(*cem.k * *cem.u, published.expanded, 0.002);
    EXPECT_TRUE(result.warnings.empty()) << result.warnings[0];
  }
}

TEST(K8_1Link, FromRawReadingsAndByMonteCarlo) {
  const GumResult raw = analytic(k8_1_link(100, true)).linked_does[1].quantity.gum;
  EXPECT_NEAR(*raw.value, 0.206, 0.0005);
  EXPECT_NEAR(*raw.k * *raw.u, 0.405, 0.0005);
  const QuantityResult cem =
      evaluate(k8_1_link(100, false), {.trials = 400'000}).linked_does[1].quantity;
  EXPECT_TRUE(agrees(cem.mc.interval.high, *cem.gum.value + 0.421, 0.0005));
}

// At r = 0 the variances of the two weighted means add.
TEST(PressureLink, WithAndWithoutItsOwnUncertainty) {
  for (const auto& [r, u] :
       {std::pair(0.0, std::sqrt(25.633 + 30.537)), {0.5, 5.31}, {0.8, 3.39}}) {
    Link link = pressure_link(r);
    LinkResult result = analytic(link);
    EXPECT_NEAR(*result.link.gum.value, 0.143, 0.0005);
    EXPECT_NEAR(*result.link.gum.u, u, 0.005);
    EXPECT_NEAR(*result.mean_regional, -0.1, 0.05);
    EXPECT_NEAR(*result.linked_does[4].u, std::hypot(7.9, u), 0.005);
    EXPECT_NEAR(*result.linked_does[0].d, -3.5, 1e-12);
    link.link_uncertainty = false;
    result = analytic(link);
    EXPECT_NEAR(*result.linked_does[4].d, -5.4, 0.05);
    EXPECT_NEAR(*result.linked_does[4].u, 7.9, 1e-12);
  }
}

TEST(K5Link, Given) {
  Link link{
      .regional = k5(), .method = LinkMethod::given, .given = Distribution::normal(-4.6, 6.3 / 2)};
  LinkResult result = analytic(link);
  EXPECT_NEAR(*result.linked_references[0].gum.value, 14.2, 0.1);
  for (const PublishedDoe& published : k5_does()) {
    const Equivalence& linked = result.linked_does[index_of(*result.regional, published.lab)];
    EXPECT_NEAR(*linked.d, published.linked_d, 0.06 + 0.05);
    EXPECT_NEAR(2 * *linked.u, std::hypot(published.expanded, 6.3), 0.06);
    EXPECT_NEAR(2 * *linked.u / published.linked_expanded, 1, 0.145);
  }
  link.apply = false;
  result = analytic(link);
  EXPECT_EQ(result.linked_does[1].d, result.regional->labs[1].doe.d);
}

// Two simulated comparisons that share L0 to L3, whose errors in the two have r = 0.7.
Link simulated_pair(std::mt19937_64& random, double offset) {
  std::normal_distribution<double> normal;
  Link link{.cipm = Comparison(),
            .regional = Comparison(),
            .lab_correlation = 0.7,
            .significance = 1e-12};
  for (int i = 0; i < 7; ++i) {
    const double u = 1 + 0.3 * i;
    const double error = normal(random);
    const double again = i < 4 ? 0.7 * error + std::sqrt(0.51) * normal(random) : normal(random);
    // The regional participants that are not in the CIPM comparison pull its reference by `offset`.
    link.cipm->measurements.push_back({"L" + std::to_string(i), "", 10 + u * error, u});
    link.regional->measurements.push_back({(i < 4 ? "L" : "R") + std::to_string(i), "",
                                           50 + 2 * again + (i < 4 ? 0 : offset * 7 / 3), 2});
  }
  link.bilateral = link.cipm->bilateral = link.regional->bilateral = Bilateral::none;
  return link;
}

TEST(FullCovariance, RecoversAKnownOffsetWithItsStatedUncertainty) {
  constexpr int kPairs = 600;
  std::mt19937_64 random(11);
  double sum = 0;
  double squares = 0;
  double chi2 = 0;
  double u = 0;
  for (int pair = 0; pair < kPairs; ++pair) {
    const LinkResult result = analytic(simulated_pair(random, 5));
    sum += *result.link.gum.value - 5;
    squares += square(*result.link.gum.value - 5);
    chi2 += result.consistency->chi2;
    u = *result.link.gum.u;
  }
  EXPECT_NEAR(sum / kPairs, 0, 4.5 * u / std::sqrt(kPairs));
  EXPECT_NEAR(squares / kPairs / square(u), 1, 4.5 * std::sqrt(2.0 / kPairs));
  EXPECT_NEAR(chi2 / kPairs, 3, 4.5 * std::sqrt(6.0 / kPairs));
}

TEST(FullCovariance, MonteCarloConfirmsEveryUncertainty) {
  std::mt19937_64 random(12);
  Link link = simulated_pair(random, 5);
  link.bilateral = Bilateral::automatic;
  const LinkResult result = evaluate(link, {.trials = 100'000});
  EXPECT_TRUE(agrees(result.link.mc.u, *result.link.gum.u));
  EXPECT_TRUE(agrees(result.linked_references[0].mc.u, *result.linked_references[0].gum.u));
  for (const Equivalence& doe : result.linked_does) EXPECT_TRUE(agrees(doe.quantity.mc.u, *doe.u));
  EXPECT_TRUE(agrees(result.consistency->p_mc, result.consistency->p));
  EXPECT_TRUE(agrees(result.birge_probability->student, result.consistency->p));
  ASSERT_EQ(result.bilateral.size(), 7U * 7 - 4);
  link.bilateral = Bilateral::analytic;
  const LinkResult formulas = analytic(link);
  for (std::size_t k = 0; k < result.bilateral.size(); ++k) {
    const BilateralEquivalence& pair = formulas.bilateral[k];
    EXPECT_NEAR(*pair.d, *result.linked_does[pair.first].d - *result.cipm->labs[pair.second].doe.d,
                1e-12);
    EXPECT_TRUE(agrees(result.bilateral[k].quantity->mc.u, *pair.u));
  }
}

TEST(FullCovariance, AddsTheLeastVarianceThatPasses) {
  std::mt19937_64 random(13);
  Link link = simulated_pair(random, 0);
  link.significance = 0.05;
  link.regional->measurements[1].value += 12;
  const LinkResult result = analytic(link);
  // V of the ℓₖ, from the sensitivities of each to the seven pairs of results.
  const auto u_of = [](std::size_t i) { return 1 + 0.3 * static_cast<double>(i); };
  double total = 0;
  for (std::size_t i = 0; i < 7; ++i) total += 1 / square(u_of(i));
  const auto first = [&](std::size_t k, std::size_t i) {
    return (k == i ? u_of(i) : 0) - 1 / u_of(i) / total;
  };
  const auto second = [](std::size_t k, std::size_t i) { return (k == i ? -2 : 0) + 2.0 / 7; };
  Matrix v(4, std::vector<double>(4));
  std::vector<double> differences;
  for (std::size_t k = 0; k < 4; ++k) {
    differences.push_back(*result.cipm->labs[k].doe.d - *result.regional->labs[k].doe.d);
    for (std::size_t m = 0; m < 4; ++m) {
      for (std::size_t i = 0; i < 7; ++i) {
        v[k][m] += first(k, i) * first(m, i) + second(k, i) * second(m, i) +
                   (i < 4 ? 0.7 : 0) * (first(k, i) * second(m, i) + second(k, i) * first(m, i));
      }
    }
  }
  EXPECT_NEAR(result.consistency->chi2, plain_fit(differences, {0, 0, 0, 0}, v).chi2, 1e-9);
  for (std::size_t k = 0; k < 4; ++k) v[k][k] += square(*result.u_added);
  const PlainFit fit = plain_fit(differences, {0, 0, 0, 0}, v);
  EXPECT_NEAR(fit.chi2, 7.814728, 5e-7);
  EXPECT_NEAR(*result.link.gum.value, fit.means[0], 1e-9);
  EXPECT_NEAR(square(*result.link.gum.u), fit.covariance[0][0], 1e-9);
}

TEST(FullCovariance, WithEveryLaboratoryInBothTheLinkIsExactlyZero) {
  const Link link{.cipm = table({{1, 1}, {2, 2}, {0, 3}}),
                  .regional = table({{8, 1}, {7, 2}, {9, 3}}),
                  .lab_correlation = 0.5};
  const LinkResult result = evaluate(link, {.trials = 1000});
  EXPECT_EQ(*result.link.gum.value, 0);
  EXPECT_EQ(*result.link.gum.u, 0);
  EXPECT_EQ(result.consistency->dof, 2U);
  EXPECT_FALSE(result.t_internal);
  EXPECT_NEAR(*result.linked_does[1].u, *result.regional->labs[1].doe.u, 1e-12);
  EXPECT_NE(result.warnings.at(0).find("no uncertainty"), std::string::npos);
}

TEST(FullCovariance, TheRegionalReferenceDropsOutOfLinkedEquivalences) {
  std::mt19937_64 random(14);
  Link link = simulated_pair(random, 2);
  link.linking_labs = {"L1"};
  const Equivalence by_weighted_mean = analytic(link).linked_does[5];
  for (const Reference reference : {Reference::median, Reference::weighted_median,
                                    Reference::cutoff_mean, Reference::power_moderated}) {
    link.regional->reference = reference;
    const Equivalence other = evaluate(link, {.trials = 1000}).linked_does[5];
    EXPECT_NEAR(*other.d, *by_weighted_mean.d, 1e-12) << static_cast<int>(reference);
    EXPECT_NEAR(*other.quantity.gum.u, *by_weighted_mean.u, 1e-12) << static_cast<int>(reference);
  }
}

// With one linking laboratory, ℓ = x − KCRV − y, and y's reference is given.
TEST(FullCovariance, ALinkHasTheWeightsAndTheVarianceOfTheCipmReference) {
  Link link{
      .cipm = table({{0, 1}, {0, 4}}), .regional = table({{1, 3}, {2, 1}}), .lab_correlation = 0.5};
  link.linking_labs = {"L0"};
  link.regional->reference = Reference::given;
  const auto variance = [](double weight, double of_reference) {
    return (1 - 2 * weight) + of_reference + 9 - 2 * 0.5 * 3 * (1 - weight);
  };
  link.cipm->reference = Reference::cutoff_mean;
  link.cipm->reference_settings.cutoff = 2;
  EXPECT_NEAR(square(*analytic(link).link.gum.u), variance(0.8, 0.64 + 0.04 * 16), 1e-12);

  // s = 0, α = 1/2 and S² = 8, so the weights go as 1/√u.
  link.cipm = table({{0, 1}, {4, 4}});
  link.cipm->reference = Reference::power_moderated;
  const LinkResult moderated = analytic(link);
  EXPECT_NEAR(*moderated.link.gum.value, -7.0 / 3, 1e-12);
  EXPECT_NEAR(square(*moderated.link.gum.u), variance(2.0 / 3, std::pow(8, 0.75) / 1.5), 1e-12);
  // With S² = 4.5 the method's variance is below the propagated one, which the link then takes.
  link.cipm->measurements[1].value = 3;
  EXPECT_NEAR(square(*analytic(link).link.gum.u), variance(2.0 / 3, 20.0 / 9), 1e-12);
}

TEST(FullCovariance, AMedianTakesItsCovarianceFromMonteCarlo) {
  // For three equal results, d has variance 4/3 − √3/π; the given side adds 1.
  Link link{.cipm = table({{0, 1}, {0, 1}, {0, 1}}),
            .regional = table({{1, 1}, {2, 1}}),
            .lab_correlation = 0};
  link.cipm->reference = Reference::median;
  link.regional->reference = Reference::given;
  const LinkResult result = evaluate(link, {.trials = 1000});
  const double variance = 7.0 / 3 - std::sqrt(3.0) / std::acos(-1.0);
  EXPECT_NEAR(square(*result.linking_labs[0].u) / variance, 1, 4.5 * std::sqrt(2 / 1e6));
  EXPECT_NEAR(result.consistency->chi2 * 4, 1, 4.5 * std::sqrt(2 / 1e6));
  EXPECT_FALSE(result.link.gum.u);
}

TEST(FullCovariance, APilotWithDegreesOfFreedomInThreeLoops) {
  Link link{.cipm = table({{1, 4}, {-2, 5}, {0, 6}}), .regional = k5(), .lab_correlation = 0.8};
  link.cipm->measurements[0].lab = "PTB";
  link.cipm->measurements[1].lab = "VSL";
  for (Comparison* comparison : {&*link.cipm, &*link.regional}) {
    comparison->bilateral = Bilateral::none;
    for (Measurement& row : comparison->measurements) row.dof = row.lab == "PTB" ? 6 : kInfiniteDof;
  }
  const LinkResult result = evaluate(link, {.trials = 2000});
  EXPECT_EQ(result.linking_labs.size(), 2U);
  EXPECT_GT(result.link.gum.dof, 6);
  EXPECT_TRUE(result.birge_probability->redrawn.value);
  EXPECT_TRUE(result.warnings.empty()) << result.warnings[0];
}

}  // namespace
}  // namespace gumshoe::test
