#include <cmath>

#include "tests/app/comparison/figures.hpp"

namespace gumshoe::testing {
namespace {

// The expected figures are from least squares in NumPy, on the same simulated readings.
class JointFit : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    std::filesystem::copy(folder / "scenarios/ccem-k8-standard", folder);
  }

  [[nodiscard]] Json point_of(const std::string& scenario) const {
    return evaluated(scenario, "--trials 1000")["points"][0];
  }

  void expect_refused(const std::string& scenario, std::initializer_list<std::string> words) const {
    write("s.toml", scenario);
    expect_refusal("run s.toml", words);
  }

  static void expect_against_pilot(const Json& point, const std::string& name, double d, double u) {
    const Json& pair = entry(point["bilateral"], "second", name);
    ASSERT_EQ(pair["first"], "Pilot");
    EXPECT_NEAR(-at(pair, "/d"), d, 1e-7) << name;
    EXPECT_NEAR(at(pair, "/u"), u, 1e-7) << name;
  }
};

TEST_F(JointFit, EachSideOfAChangeOfDriftHasItsOwnCoefficientsAndScatter) {
  EXPECT_EQ(result_of("check scenario.toml settling.toml")["summary"]["agree"], 11);
  const Json point = point_of(read("scenario.toml"));
  EXPECT_EQ(at(point, "/references/0/fit/0/dof"), 10 - 4);
  EXPECT_NEAR(at(lab(point, "L1"), "/results/0/u_instability"), 0.03020774, 1e-8);
  EXPECT_NEAR(at(lab(point, "Pilot"), "/results/0/u_instability"), 0.05457186 / std::sqrt(26),
              1e-8);
  expect_against_pilot(point, "L1", -0.6218494, 0.3152046);
  expect_against_pilot(point, "L14", 0.1143714, 0.1877750);
  EXPECT_TRUE(has(gumshoe("run scenario.toml --trials 1000 --html page.html").out,
                  {"Fit to the pilot's readings", "from day 135"}));
}

TEST_F(JointFit, AnExponentialSettling) {
  expect_against_pilot(point_of(read("settling.toml")), "L14", 0.1283099, 0.1857487);
}

// With nothing but the line to fit after the change, that period is the plain correction for drift.
TEST_F(JointFit, AgreesWithThePlainLineAndStatedCoefficients) {
  const std::string later =
      "P,2020-03-01,1.0,0.1,22\nP,2020-04-01,1.4,0.1,23.5\nP,2020-05-01,1.5,0.1,23\nP,2020-07-01,2."
      "3,0.1,25\n"
      "A,2020-03-20,1.1,0.2,21\nB,2020-06-15,2.2,0.2,24\n";
  write("later.csv", "lab,date,value,u,t\n" + later);
  write("both.csv", read("later.csv") +
                        "P,2020-01-01,7,0.1,20\nP,2020-01-09,5,0.1,21\nP,2020-01-20,4,0.1,26\n");
  const std::string scenario =
      "[comparison]\nresults = 'later.csv'\npilot = 'P'\nlab_correlation = "
      "1\n[comparison.standard]\ndrift = true\n"
      "influences = { influence = 't', reference = 23, value = 0.05, u = 0.04 }\n";
  const Json plain = point_of(scenario);
  const Json fitted =
      point_of(replaced(scenario, "later", "both") + "change_of_drift = 2020-02-01");
  for (const char* name : {"P", "A", "B"}) {
    for (const char* figure : {"/doe/d", "/doe/u", "/results/0/u"})
      EXPECT_NEAR(at(lab(fitted, name), figure), at(lab(plain, name), figure), 1e-12)
          << name << figure;
  }
}

TEST_F(JointFit, RefusesWhatTheReadingsCannotFix) {
  const std::string change = read("scenario.toml");
  expect_refused(replaced(change, "1999-07-14", "1999-04-01"),
                 {"simulated-change.csv:2", "at least 5 readings", "before the change"});
  expect_refused(replaced(change, "drift = true", "drift = false"), {"need drift = true"});
  expect_refused(replaced(change, "drift = true", "drift = true\ndrift_shape = 'exponential'"),
                 {"choose one"});
  write("line.csv",
        "lab,date,value,u,t\nP,2020-01-01,1,1,23\nP,2020-01-02,2,1,23\nP,2020-01-03,3.1,1,23\nP,"
        "2020-01-04,4.3,1,23\nA,2020-01-03,3,1,24\n");
  const std::string line =
      "[comparison]\nresults = 'line.csv'\npilot = 'P'\nlab_correlation = "
      "0\n[comparison.standard]\ndrift = true\n";
  expect_refused(line + "fit_influences = { t = 20 }",
                 {"line.csv:2", "cannot tell the fitted effects apart"});
  expect_refused(line + "drift_shape = 'exponential'", {"line.csv:2", "no settling time"});
}

TEST_F(JointFit, ResultsAreTestedAgainstACondition) {
  write("r.csv",
        "lab,value,u,t,p,same\nA,1.0,0.1,22,5,1\nB,1.3,0.2,23,1,1\nC,1.5,0.1,24,4,1\nD,2.1,0.15,25,"
        "3,1\nE,0.8,0.1,21.5,2,1\nF,1.2,0.1,23.5,3,1\n");
  const std::string scenario = "[comparison]\nresults = 'r.csv'\nstandard.test_influences = ";
  const Json result = evaluated(scenario + "['t', 'p']", "--trials 1000");
  const Json& found = entry(result["findings"], "code", "influence");
  EXPECT_TRUE(has(found["text"], {"'t'"}));
  EXPECT_NEAR(at(found, "/figures/slope"), 0.30325318246, 1e-10);
  EXPECT_NEAR(at(found, "/figures/u"), 0.05359269911, 1e-10);
  EXPECT_EQ(result["points"][0]["influence_tests"][1]["significant"], false);
  EXPECT_TRUE(
      has(evaluated(scenario + "['p']", "--trials 1000")["findings"].dump(), {"no-influence"}));
  expect_refused(scenario + "['same']", {"'same' is the same for all"});
  expect_refused(scenario + "['wind']", {"r.csv:2", "'wind' is missing"});
}

}  // namespace
}  // namespace gumshoe::testing
