#include <fmt/core.h>

#include <cmath>
#include <map>
#include <random>

#include "tests/app/program.hpp"
#include "tests/jobs/job/comparison_jobs.hpp"

namespace gumshoe::testing::comparisons {
namespace {

const std::string kScattered = "A,10.00,0.05 B,10.90,0.06 C,9.20,0.05 D,10.50,0.10 E,9.60,0.08";
const std::string kSound = "A,10.00,0.05 B,10.06,0.06 C,9.95,0.05 D,10.03,0.07 E,9.97,0.06";
const std::string kFour = "North,20.1,0.2 East,19.8,0.2 South,20.0,0.2 West,20.3,0.2";
const std::string kWithDof = "lab,value,u,dof";

TEST(ComparisonFindings, ASoundTableRaisesNoAlarm) {
  for (const char* reference : {"weighted-mean", "mean", "median", "reml"}) {
    const Report report = compared(kSound, {{"reference", reference}});
    EXPECT_EQ(alarms(report), "") << report.text();
    EXPECT_TRUE(finds(report, "consistent") && finds(report, "equivalent"));
  }
}

TEST(ComparisonFindings, InconsistencyComesFirstAndVoidsTheVerdicts) {
  const Report report = compared(kScattered);
  const Finding first = report.findings().at(0);
  EXPECT_EQ(first.code, "inconsistent");
  EXPECT_EQ(first.level, Level::problem);
  // Σw(x − 10)² − (Σw(x − 10))²/Σw
  const double chi2 = 225 + 256 + 25 + 25 - 82.5 * 82.5 / (1056.25 + 1 / 0.0036);
  EXPECT_NEAR(first.figures.at("chi2"), chi2, 1e-9);
  EXPECT_TRUE(has(first.text, {"--reference"}));
  EXPECT_EQ(report.text().find("validated"), std::string::npos);
}

TEST(ComparisonFindings, InconsistencyIsInProportionAndNamesALoneCause) {
  // χ² = 4.5 with ν = 1: p = 0.034.
  const Finding narrow = finding_in(compared("A,0,1 B,3,1"), "inconsistent");
  EXPECT_EQ(narrow.level, Level::caution);
  EXPECT_TRUE(has(narrow.text, {"which of two"}));
  EXPECT_TRUE(has(finding_in(compared(kFour + " Hill,22,0.2"), "inconsistent").text,
                  {"agree without Hill"}));
}

TEST(ComparisonFindings, FewDegreesOfFreedomOrManyPointsExplainAFailure) {
  // t = 2.1 with ν = 4 has p = 0.10.
  const Report few = compared("A,0,1,2 B,3,1,2", {}, kWithDof);
  EXPECT_FALSE(finds(few, "inconsistent"));
  EXPECT_NEAR(finding_in(few, "failure-by-chance").figures.at("p_adjusted"), 0.1012, 0.006);
  const Report many =
      compared("A,0,1,x B,3,1,x A,0,1,y B,1,1,y A,0,1,z B,1,1,z", {}, "lab,value,u,point");
  EXPECT_EQ(alarms(many), "");
  EXPECT_NEAR(finding_in(many, "failure-by-chance").figures.at("p_adjusted"), 3 * std::erfc(1.5),
              1e-12);
}

TEST(ComparisonFindings, ManyPointsFoldIntoTheWorst) {
  const Report report =
      compared("A,0,1,x B,9,1,x A,0,1,y B,20,1,y A,0,1,z B,1,1,z", {}, "lab,value,u,point");
  const Finding found = finding_in(report, "inconsistent");
  EXPECT_EQ(found.figures.at("points"), 2);
  EXPECT_NEAR(found.figures.at("chi2"), 200, 1e-9);
  EXPECT_TRUE(found.text.starts_with("At 'y'") && found.text.ends_with("at 'x'.")) << found.text;
}

TEST(ComparisonFindings, RandomEffectsOfFewResultsCoverTooLittle) {
  const Report report = compared(kScattered, {{"reference", "dersimonian-laird"}});
  // τ dwarfs every u, so this is nearly P(|t₄| < 1.96) = 0.878.
  EXPECT_NEAR(finding_in(report, "low-coverage").figures.at("coverage"), 0.878, 0.015);
  EXPECT_TRUE(has(finding_in(report, "excess-scatter").text, {"only because U includes τ"}));
  EXPECT_FALSE(finds(report, "inconsistent") || finds(report, "outlier-masked"));
}

TEST(ComparisonFindings, AnUncertaintyByScatterHasNoVerdict) {
  const Report report =
      compared(kScattered, {{"reference", "mean"}, {"reference-uncertainty", "scatter"}});
  EXPECT_TRUE(finds(report, "excess-scatter"));
  for (const char* code : {"validated", "undecided", "not-validated", "inconsistent"})
    EXPECT_FALSE(finds(report, code)) << code;
}

TEST(ComparisonFindings, EqualResultsHaveNoScatter) {
  const Report report = compared("A,5,1 B,5,1 C,5,1 D,5,1",
                                 {{"reference", "mean"}, {"reference-uncertainty", "scatter"}});
  EXPECT_EQ(report.findings().at(0).code, "small-scatter");
  EXPECT_DOUBLE_EQ(report.findings().at(0).figures.at("u_propagated"), 0.5);
  EXPECT_TRUE(finds(report, "overconsistent"));
}

TEST(ComparisonFindings, AnOutlierThatMakesTauIsNamed) {
  for (const char* reference : {"dersimonian-laird", "mandel-paule", "reml"}) {
    const Report report =
        compared(kFour + " Hill,200.4,0.2", {{"reference", reference}, {"exclude", "en"}});
    const Finding first = report.findings().at(0);
    EXPECT_EQ(first.code, "outlier-masked");
    EXPECT_TRUE(first.text.starts_with("Hill "));
    EXPECT_NEAR(first.figures.at("value_without"), 20.05, 1e-9);
    EXPECT_NEAR(first.figures.at("u_without"), std::sqrt(0.13 / 12), 1e-9);
    EXPECT_FALSE(finds(report, "equivalent"));
  }
}

TEST(ComparisonFindings, SoAreOneOfThreeAPairAndOneThatFailsItsTest) {
  const Flags by_tau{{"reference", "reml"}};
  EXPECT_TRUE(finds(compared("A,10,0.1 B,10.1,0.1 C,12,0.1", by_tau), "outlier-masked"));
  EXPECT_TRUE(
      has(finding_in(compared(kFour + " Hill,40,0.2 Dale,41,0.2", by_tau), "outlier-masked").text,
          {"Dale and Hill"}));
  EXPECT_TRUE(
      finds(compared(kFour + " A,20,0.2 B,19.9,0.2 Hill,40,0.2", by_tau), "outlier-dominates"));
  EXPECT_TRUE(finds(compared(kFour + " Hill,40,0.2",
                             {{"reference", "mean"}, {"reference-uncertainty", "scatter"}}),
                    "outlier-dominates"));
}

TEST(ComparisonFindings, ANegativeWeightIsNamed) {
  const Report report = scenario_run(R"([comparison]
results = [{ lab = "North", value = 10.0, u = 0.1 }, { lab = "East", value = 10.2, u = 0.2 }]
correlations = [{ labs = ["North", "East"], r = 0.9 }])");
  const Finding found = finding_in(report, "negative-weight");
  // (u² − cov)/(u² + u′² − 2·cov)
  EXPECT_NEAR(found.figures.at("weight"), -4.0 / 7, 1e-12);
  EXPECT_NEAR(found.figures.at("value"), 10 - 0.8 / 7, 1e-12);
  EXPECT_TRUE(has(found.text, {"East", "below every result"}));
}

TEST(ComparisonFindings, OneResultWithNearlyAllTheWeightIsNamed) {
  EXPECT_NEAR(finding_in(compared("A,0,0.1 B,1,1 C,-1,1"), "dominant-result").figures.at("weight"),
              100.0 / 102, 1e-12);
}

TEST(ComparisonFindings, ExclusionsAreCounted) {
  const Report one = compared(kFour + " Hill,22,0.2", {{"exclude", "en"}});
  EXPECT_TRUE(has(finding_in(one, "excluded").text, {"1 of 5", "Hill"}));
  // 1.95/(2·√(0.04 + 0.01))
  EXPECT_NEAR(finding_in(one, "discrepant").figures.at("largest_en"), 0.975 / std::sqrt(0.05),
              1e-9);
  EXPECT_EQ(finding_in(one, "discrepant").level, Level::caution);
  const Report most = compared(kScattered + " F,10.02,0.05", {{"exclude", "en"}});
  EXPECT_EQ(most.findings().at(0).code, "many-excluded");
}

TEST(ComparisonFindings, AGapSaysWhetherItChangesAPassOrFail) {
  // Against zero, with u = 1: two t₄ have a 95 % half-width of 2.8, and the formula gives 2.3.
  const auto gap_at = [](double value) {
    return finding_in(scenario_run(fmt::format(R"([comparison]
reference = "given"
given_reference = {{ value = 0, u = 0.7071, dof = 4 }}
results = [{{ lab = "A", value = {}, u = 0.7071, dof = 4 }}])",
                                               value)),
                      "not-validated");
  };
  EXPECT_EQ(gap_at(1).level, Level::caution);
  EXPECT_TRUE(has(gap_at(1).text, {"changes no laboratory's"}));
  const Finding changing = gap_at(2.5);
  EXPECT_EQ(changing.level, Level::problem);
  EXPECT_EQ(changing.figures.at("changed"), 1);
  EXPECT_TRUE(has(changing.text, {"A passes"}));
}

TEST(ComparisonFindings, AFailureThatOnlyKEqualToTwoMakesIsNamed) {
  const Report report = compared("A,2.4,1,4", {{"reference", "given"}}, kWithDof);
  EXPECT_TRUE(has(finding_in(report, "few-dof").text, {"A passes"}));
}

TEST(ComparisonFindings, AMediansDegreesOfEquivalenceAreTheResultsLessTheReference) {
  const Report report =
      compared("A,10.0,0.5 B,10.1,0.5 C,10.2,0.5 D,11.5,0.5 E,12.5,0.5", {{"reference", "median"}});
  EXPECT_NEAR(figure(report, "points[0].labs[C].doe.d"), 0, 1e-12);
  EXPECT_NEAR(figure(report, "points[0].labs[D].doe.d"), 1.3, 1e-12);
}

TEST(ComparisonFindings, AMedianExplainsItsOddUncertainties) {
  const Flags median{{"reference", "median"}};
  const Report three = compared("A,10.00,0.05 B,10.90,0.06 C,9.00,0.05", median);
  EXPECT_TRUE(finding_in(three, "is-the-median").text.starts_with("A "));
  const Report heavy =
      compared("A,10.0,0.1,2 B,10.1,0.1, C,10.2,0.1, D,9.9,0.1, E,11.0,0.1,", median, kWithDof);
  EXPECT_TRUE(has(finding_in(heavy, "no-variance").text, {"of A "}));
  EXPECT_GT(figure(heavy, "points[0].labs[A].doe.U"), 0.3);
  // The interval by scatter covers 0.89; the reported one is wider than it need be.
  const Report sound = compared(kSound, median);
  EXPECT_GT(figure(sound, "points[0].procedure.references[0].coverage"), 0.96);
}

TEST(ComparisonFindings, DriftThatIsNotCorrectedIsNamed) {
  const std::string rows =
      "P,1.0,1,2020-01-01 P,2.1,1,2020-01-11 P,2.9,1,2020-01-21 P,4.0,1,2020-01-31 "
      "A,2,1,2020-01-05 B,3,1,2020-01-25";
  Flags flags{{"pilot", "P"}, {"lab-correlation", "1"}};
  const Report report = compared(rows, flags, "lab,value,u,date");
  EXPECT_NEAR(finding_in(report, "drift").figures.at("slope"), 0.098, 1e-12);
  flags.emplace_back("drift", "true");
  EXPECT_FALSE(finds(compared(rows, flags, "lab,value,u,date"), "drift"));
}

TEST(ComparisonFindings, ShippedScenariosHaveTheAlarmsThatTheyDeserve) {
  const auto of = [](const std::string& name) {
    const std::string file =
        environment("GUMSHOE_SOURCE") + "/scenarios/" + name + "/scenario.toml";
    return alarms(run({Verb::run, {file}, {{"trials", "5e4"}}, {.folder = ""}}));
  };
  EXPECT_EQ(of("pcb-28"), "excess-scatter low-coverage not-validated");
  EXPECT_EQ(of("ccem-k8"), "low-coverage");
}

// The share of simulated sound tables of six in which each code is a problem or a caution.
std::map<std::string, double> alarm_rates(int tables, double tau, const std::string& reference) {
  std::mt19937_64 random(12);
  std::normal_distribution<double> normal;
  std::map<std::string, double> rates;
  for (int table = 0; table < tables; ++table) {
    std::string scenario = fmt::format(
        "[comparison]\npropagation = false\nprocedure = false\nbilateral = 'none'\n"
        "reference = '{}'\nresults = [",
        reference);
    for (int lab = 0; lab < 6; ++lab) {
      const double u = 1 + 0.2 * lab;
      scenario += fmt::format("{{ lab = 'L{}', value = {:f}, u = {:f} }},", lab,
                              std::hypot(u, tau) * normal(random), u);
    }
    for (const Finding& finding : scenario_run(scenario + "]").findings())
      rates[finding.code] += finding.level == Level::ok ? 0 : 1.0 / tables;
  }
  return rates;
}

TEST(ComparisonFindings, FalseAlarmsComeAtTheirStatedRates) {
  constexpr int kTables = 400;
  const double margin = 3 * std::sqrt(0.05 * 0.95 / kTables);
  std::map<std::string, double> rates = alarm_rates(kTables, 0, "weighted-mean");
  EXPECT_NEAR(rates["inconsistent"], 0.05, margin);
  EXPECT_LT(rates["discrepant"], 0.05 + margin);
  EXPECT_LT(rates["overconsistent"], 0.001 + 3 * std::sqrt(0.001 / kTables));
  rates = alarm_rates(kTables, 5, "mandel-paule");
  EXPECT_LT(rates["outlier-masked"] + rates["outlier-dominates"], 0.05 + margin);
}

}  // namespace
}  // namespace gumshoe::testing::comparisons
