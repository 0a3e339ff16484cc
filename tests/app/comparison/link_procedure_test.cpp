#include <array>

#include "tests/app/comparison/linking.hpp"

namespace gumshoe::testing {
namespace {

class LinkProcedure : public Linking {
 protected:
  static constexpr double kTrials = 1e5;
  static constexpr double kNominal = 0.9545;
  static constexpr const char* kFlags = " --trials 1e5 --coverage 0.9545";

  /// Allows for the error of both simulations, and for the digits of the expected figure.
  static void expect_share(double found, double expected, double their_trials,
                           double rounding = 0) {
    const double se = std::sqrt(expected * (1 - expected) * (1 / kTrials + 1 / their_trials));
    EXPECT_NEAR(found, expected, kSigmas * se + rounding);
  }

  /// Of the link, the linked reference and R0.
  static std::array<double, 3> coverages(const Json& result, const std::string& suffix = "") {
    return {at(result, "/points/0/link/procedure/coverage" + suffix),
            at(result, "/points/0/link/procedure/coverage_reference" + suffix),
            linked(result, "R0", "coverage" + suffix)};
  }

  /// Where nothing depends on the data, every interval is exact.
  static void expect_nominal(const Json& point) {
    expect_share(at(point, "/link/procedure/coverage"), kNominal, HUGE_VAL);
    for (const Json& loop : point["references"])
      expect_share(at(loop, "/linked/coverage"), kNominal, HUGE_VAL);
    for (const Json& one : point["labs"])
      expect_share(at(one, "/linked_doe/coverage"), kNominal, HUGE_VAL);
  }
};

TEST_F(LinkProcedure, CoverageAtEachTrueAndStatedR) {
  struct Case {
    std::string arguments;
    std::array<double, 3> percent;
    bool low;
  };
  for (const auto& [arguments, percent, low] :
       {Case{"regional.csv --lab-correlation 0.8", {95.5, 95.5, 95.5}, false},
        Case{"regional.csv --lab-correlation 0.8 --exclude en", {93.1, 94.0, 95.1}, false},
        Case{"regional.csv --lab-correlation 0.8 --true-lab-correlation 0.5",
             {93.2, 90.1, 94.3},
             true},
        Case{"regional.csv --lab-correlation 0.8 --true-lab-correlation 0",
             {90.6, 84.2, 92.7},
             true},
        Case{"regional.csv --lab-correlation 0 --true-lab-correlation 0.8",
             {99.3, 99.9, 98.1},
             false},
        Case{"alone.csv --lab-correlation 0.8 --true-lab-correlation 0",
             {79.3, 70.5, 85.5},
             true}}) {
    SCOPED_TRACE(arguments);
    const Json result = result_of("link --bilateral none cipm.csv " + arguments + kFlags);
    for (std::size_t k = 0; k < 3; ++k)
      expect_share(coverages(result)[k], percent[k] / 100, 1e5, 0.0005);
    const auto own = std::ranges::find_if(result["findings"], [](const Json& one) {
      return one["figures"].contains("coverage_link") && one["code"] != "link-rests-on-r";
    });
    ASSERT_NE(own, result["findings"].end());
    EXPECT_EQ(own->at("code"), low ? "low-coverage" : "link-coverage");
  }
}

TEST_F(LinkProcedure, WhatRemainsWithoutTheCorrelation) {
  const Json result =
      result_of("link cipm.csv alone.csv --lab-correlation 0.8" + std::string(kFlags));
  expect_nominal(result["points"][0]);
  const std::array expected{0.793, 0.705, 0.855};
  for (std::size_t k = 0; k < 3; ++k)
    expect_share(coverages(result, "_if_uncorrelated")[k], expected[k], 1e5, 0.0005);
  EXPECT_EQ(result["findings"][0]["code"], "link-rests-on-r");
  EXPECT_EQ(result["findings"][0]["level"], "caution");

  // One laboratory's link is Gaussian, and covers erf(√2·u(stated r)/u(true r)).
  const Json& cases = result["points"][0]["link"]["procedure"]["against_r"];
  ASSERT_EQ(cases.size(), 6);
  EXPECT_DOUBLE_EQ(at(cases, "/4/U"), at(result, "/points/0/link/U"));
  for (const Json& one : cases) {
    EXPECT_NEAR(at(one, "/coverage"), std::erf(std::sqrt(2) * at(cases, "/4/U") / at(one, "/U")),
                kSigmas * at(one, "/coverage_se") + 1e-4);
  }
}

TEST_F(LinkProcedure, OtherMethodsAndReferences) {
  struct Case {
    std::string arguments;
    std::array<double, 3> shares;
    double trials;
  };
  const std::string untrue = "--true-lab-correlation 0 --method ";
  for (const auto& [arguments, shares, trials] :
       {Case{untrue + "weighted-differences", {0.8608, 0.7813, 0.9126}, 1e6},
        Case{untrue + "weighted-differences --external-uncertainty", {0.9598, 0.9298, 0.9605}, 1e6},
        Case{untrue + "difference-of-means --reference mean", {0.8890, 0.8049, 0.9113}, 1e6},
        Case{"--reference dersimonian-laird", {0.9798, 0.9800, 0.9869}, 4e5}}) {
    SCOPED_TRACE(arguments);
    const Json result = result_of(kLink + arguments + kFlags + " --bilateral none");
    for (std::size_t k = 0; k < 3; ++k)
      expect_share(coverages(result)[k], shares[k], trials, 0.00005);
  }
}

TEST_F(LinkProcedure, FixedWeightsCoverWhatTheyClaim) {
  write("loops.csv",
        "lab,loop,value,u\nL0,A,5.5,1.0\nL0,A,5.9,1.0\nL1,A,4.9,1.2\nR0,A,4.1,1.0\n"
        "L0,B,8.0,0.8\nL0,B,7.1,0.8\nL2,B,7.0,1.5\nR1,B,8.2,0.7\nR2,B,6.0,2.0\n");
  const std::string link =
      "[link]\nlab_correlation = { L0 = 0.7, L1 = 0.9, L2 = 0.3 }\nmethod = "
      "'weighted-differences'\n";
  const std::string loops =
      "[regional]\nresults = 'loops.csv'\npilot = 'L0'\nlab_correlation = 0.8\n";
  const std::string cipm = "[cipm]\nresults = 'cipm.csv'\n";
  const std::vector<std::string> scenarios = {
      cipm + "leave_out = ['L1']\n" + loops + link + "keep_cipm_doe = true",
      "[cipm]\npublished = 'three.csv'\nreference_u = 0.41398\n" + loops + "reference = 'mean'\n" +
          link,
      cipm + "reference = 'given'\ngiven_reference = { value = 10, u = 0.7 }\n" + loops +
          "[link]\nmethod = 'through-pilot'\nlab_correlation = 0.6",
      cipm + loops + "[link]\ndifferences = [{ lab = 'L0', u = 0.6 }, { lab = 'L1', u = 0.9 }]",
      std::string("[cipm]\nresults = 'small.csv'\n[regional]\nresults = 'large.csv'\n"
                  "[link]\nform = 'ratio'\nmethod = 'difference-of-means'\nlab_correlation = 0.8")};
  for (const std::string& scenario : scenarios) {
    SCOPED_TRACE(scenario);
    expect_nominal(evaluated(scenario + "\nbilateral = 'none'", kFlags)["points"][0]);
  }
}

TEST_F(LinkProcedure, ARedrawnVarianceGivesStudentsCoverage) {
  const Json result = evaluated(
      "[link]\ndifferences = [{ lab = 'A', d_cipm = 1, d_regional = 0, u = 2, dof = 3 }]", kFlags);
  expect_nominal(result["points"][0]);
  // A laboratory's two results share one estimate, so their difference is Student's too.
  const std::string side =
      "reference = 'given'\nresults = [{ lab = 'A', value = 1, u = 2, dof = 3 }]\n";
  const Json shared = evaluated(
      "[cipm]\n" + side + "[regional]\n" + side + "[link]\nlab_correlation = 0.5", kFlags);
  expect_nominal(shared["points"][0]);
}

TEST_F(LinkProcedure, TheSameOnAnyThreadsAndInAnyOrderOfRows) {
  const std::string command =
      kLink + std::string("--exclude en --bilateral none --trials 20000 --threads ");
  const Json expected = result_of(command + "1");
  write("regional.csv", replaced(read("regional.csv"), "L0,5.5,1.0\n", "") + "L0,5.5,1.0\n");
  const Json reordered = result_of(command + "2");
  for (const char* suffix : {"", "_if_uncorrelated"})
    EXPECT_EQ(coverages(reordered, suffix), coverages(expected, suffix));
}

TEST_F(LinkProcedure, AnImpossibleTrueRIsRefused) {
  write("loops.csv", "lab,loop,value,u\nL0,A,5,1\nL0,B,8,1\nR0,A,4,1\nR1,B,8,1\n");
  expect_refusal(
      "link cipm.csv loops.csv --pilot L0 --lab-correlation 0.2 --true-lab-correlation 0.95",
      {"true laboratory correlation", "lower it"});
}

}  // namespace
}  // namespace gumshoe::testing
