#include <cmath>

#include "tests/app/program.hpp"

namespace gumshoe::testing {
namespace {

using Check = Program;

// y = 3x, so the rounding of x = 1.0 moves y by up to 0.15.
std::string tripled(const std::string& claim, const std::string& check = "") {
  return "[inputs]\nx = { value = 1.0, u = 0.100 }\n[model]\ny = '3*x'\n[events]\nhigh = 'y > "
         "3.3'\n[check]\n" +
         check + "\n[[claims]]\n" + claim + '\n';
}

TEST_F(Check, TheJcgmExamplesAgreeWithTheirSources) {
  const Json summary = result_of("check scenarios/jcgm*/*.toml --trials 2e6")["summary"];
  EXPECT_EQ(summary["claims"], 69);
  EXPECT_EQ(summary["agree"], 69);
}

TEST_F(Check, CatchesAFigureOrAnInputChangedBeyondItsRounding) {
  const std::string scenario = read("scenarios/jcgm100-impedance/scenario.toml");
  write("s.toml", replaced(scenario, "127.732", "127.832"));
  const Ended ended = gumshoe("check s.toml");
  EXPECT_EQ(ended.status, 1);
  EXPECT_TRUE(has(ended.out, {"127.832", "127.7322", "DISAGREES", "unexpected: 1"}));
  write("s.toml", replaced(scenario, "5.007", "5.017"));
  EXPECT_EQ(gumshoe("check s.toml").status, 1);
}

TEST_F(Check, TheToleranceIsTheSumOfItsThreeParts) {
  write("s.toml", tripled("figure = 'gum.value'\npublished = 3.15"));
  const Json claim = result_of("check s.toml")["scenarios"][0]["claims"][0];
  EXPECT_DOUBLE_EQ(claim["tolerance_parts"]["last_digit"], 0.005);
  // The largest of 999 uniform draws falls short by 1 % of the half-width once in 20 000.
  EXPECT_NEAR(claim["tolerance_parts"]["inputs"], 0.15 * 0.995, 0.15 * 0.005);
  EXPECT_EQ(claim["tolerance_parts"]["monte_carlo"], 0.0);
  EXPECT_EQ(result_of("check s.toml --threads 3")["scenarios"][0]["claims"][0], claim);

  write("s.toml",
        tripled("figure = 'probability'\ntimes = 100\npublished = 15.87\nsource_trials = 1e5",
                "exact_inputs = true"));
  const Json parts =
      result_of("check s.toml --trials 3e5")["scenarios"][0]["claims"][0]["tolerance_parts"];
  const double se = 100 * std::sqrt(0.1587 * 0.8413 * (1 / 3e5 + 1 / 1e5));
  EXPECT_NEAR(parts["monte_carlo"], 3.29 * se, 0.02 * 3.29 * se);
  EXPECT_EQ(parts["inputs"], 0.0);
}

TEST_F(Check, EachVerdictHasItsStatus) {
  const std::string exact = "exact_inputs = true";
  const std::vector<std::pair<std::string, int>> cases = {
      {tripled("figure = 'gum.value'\npublished = 3.16"), 1},
      {tripled("figure = 'gum.value'\npublished = 3.2"), 1},
      {replaced(tripled("figure = 'gum.value'\npublished = 3.15"), "1.0,", "1.00,"), 1},
      {tripled("figure = 'gum.value'\npublished = 3.01", exact), 1},
      {tripled("figure = 'gum.value'\npublished = 4.0\ndiscrepancy = 'a misprint'"), 0},
      {tripled("figure = 'gum.value'\npublished = 3.0\ndiscrepancy = 'a misprint'"), 1},
      {tripled("figure = 'gum.u'\npublished = 0.60\ntimes = 2"), 0},
      {tripled("figure = 'gum.k'\npublished = 1.9\ntruncated = true"), 0},
      {tripled("figure = 'gum.k'\npublished = 1.9"), 1},
      {tripled("figure = 'gum.dof'\npublished = inf"), 0},
      {tripled("figure = 'gum.dof'\npublished = 50"), 1},
      {tripled("input = 'x'\npublished = { sensitivity = 3.0, contribution = 0.30 }"), 0},
      {tripled("figure = 'validation.verdict'\npublished = 'not validated'"), 1},
      {tripled("figure = 'mc.mean'\npublished = 3.14"), 0},
      {tripled("figure = 'mc.mean'\npublished = 3.19"), 1}};
  for (const auto& [scenario, status] : cases) {
    write("s.toml", scenario);
    EXPECT_EQ(gumshoe("check s.toml --trials 1e5").status, status)
        << scenario << read(".out") << read(".err");
  }
}

// ν = 5·(0.0101/0.0001)² = 51005. Within the digits of the two u it stays above
// 5·((0.05² + 0.015²)/0.015²)² = 733, though it can rise by millions.
TEST_F(Check, RoundingExcusesAFigureOnlyInTheDirectionThatItCanMoveIt) {
  const auto audited = [&](const std::string& claim, int status) {
    write("s.toml",
          "[inputs]\na = { value = 1.000, u = 0.01, dof = 5 }\nb = { value = 1.000, u = 0.1 "
          "}\n[model]\ny = 'a + b'\n[[claims]]\nfigure = 'gum.dof'\n" +
              claim);
    return result_of("check s.toml", status)["findings"][0];
  };
  const Json finding = audited("published = 3", 1);
  EXPECT_EQ(finding["code"], "claim-disagrees");
  EXPECT_EQ(finding["level"], "problem");
  EXPECT_NEAR(finding["figures"]["computed"], 51005, 1e-6);
  EXPECT_EQ(audited("published = 699", 1)["code"], "claim-disagrees");
  EXPECT_EQ(audited("published = -3\ntimes = -1", 1)["code"], "claim-disagrees");
  EXPECT_EQ(audited("published = 5001", 0)["code"], "loose-agreement");
  EXPECT_EQ(audited("published = 51005", 0)["code"], "check-passed");
  EXPECT_EQ(audited("published = 3\ndiscrepancy = 'a slip'", 0)["code"], "known-discrepancy");
  EXPECT_EQ(audited("published = 51005\ndiscrepancy = 'none'", 1)["code"], "discrepancy-agrees");
}

// u = (310⁻² + 450⁻²)^(−1/2) = 255.3
TEST_F(Check, TheLastZerosOfAWholeNumberMayOnlyHoldPlaces) {
  const auto audited = [&](const std::string& claim, int status) {
    write("s.toml",
          "[comparison]\nresults = [{ lab = 'N', value = 52140, u = 310 }, { lab = 'E', value = "
          "52890, u = 450 }]\n[[claims]]\nfigure = 'gum.u'\n" +
              claim);
    return result_of("check s.toml", status)["findings"];
  };
  const Json finding = audited("published = 260", 0)[1];
  EXPECT_EQ(finding["code"], "trailing-zeros");
  EXPECT_EQ(finding["level"], "ok");
  EXPECT_NEAR(finding["figures"]["computed"], 255.3, 0.05);
  EXPECT_TRUE(has(gumshoe("check s.toml").out, {"255.3", "agrees to the digits before"}));
  EXPECT_EQ(audited("published = 300", 0)[0]["level"], "caution");
  EXPECT_EQ(audited("published = 250\ntruncated = true", 0)[1]["code"], "trailing-zeros");
  EXPECT_EQ(audited("published = 260\ndiscrepancy = 'a slip'", 0)[0]["code"], "known-discrepancy");
  for (const std::string published : {"270", "200", "259", "260.0", "2.60e2", "0"})
    EXPECT_EQ(audited("published = " + published, 1)[0]["code"], "claim-disagrees") << published;
}

TEST_F(Check, ReadsLongAndWideTablesBesideTheScenario) {
  write("in/long.csv",
        "output;figure;published;times;discrepancy\ny;gum.u;0,60;2;\ny;gum.value;9,0;;wrong\n");
  write("in/wide.csv", "output,best,twice\ny,3.0,0.90\ny,,0.60\n");
  write("in/s.toml",
        tripled("table = 'long.csv'\n[[claims]]\ntable = 'wide.csv'\n"
                "columns = { best = 'gum.value', twice = { figure = 'gum.u', times = 2 } }\n"
                "discrepancies = [{ column = 'twice', some = true, reason = 'one is wrong' }]"));
  EXPECT_EQ(
      result_of("check in/s.toml --csv out")["summary"].dump(),
      R"({"claims":5,"agree":3,"known_discrepancies":2,"unexpected":0,"not_recomputable":0})");
  EXPECT_TRUE(has(read("out/claims.csv"), {"gum.value,1,,9,3,", "no,yes,wrong"}));
  write("in/wide.csv", replaced(read("in/wide.csv"), "0.90", "0.60"));
  EXPECT_EQ(gumshoe("check in/s.toml").status, 1);
}

TEST_F(Check, RefusesAClaimOnWhatDoesNotExist) {
  const auto refused = [&](const std::string& scenario, const std::string& words) {
    write("s.toml", scenario);
    expect_refusal("check s.toml --trials 1e4", {"s.toml", words});
  };
  refused(tripled("figure = 'gum.valeu'\npublished = 3"), "Did you mean 'value'");
  refused(tripled("output = 'z'\nfigure = 'gum.u'\npublished = 3"), "'z'");
  refused(tripled("lab = 'PTB'\nfigure = 'gum.u'\npublished = 3"), "'lab'");
  refused(tripled("figure = 'gum.interval'\npublished = 3"), "interval[0]");
  refused(tripled("figure = 'gum..u'\npublished = 3"), "not a path");
  refused(tripled("figure = 'gum.u'\npublished = 'small'"), "a number");
  refused(replaced(tripled("figure = 'mc.u'\npublished = 3"), "0.100", "0.1, dof = 1"),
          "does not exist");
  refused("[model]\ny = '1'\n", "nothing to check");
}

using Studies = Program;

std::string swept(const std::string& study) {
  return "[inputs]\nx = { value = 1, relative_u = 0.01 }\n[model]\ny = 'x'\n[events]\nhigh = 'y > "
         "1.01'\n[study]\n" +
         study + '\n';
}

TEST_F(Studies, ARelativeUncertaintyFollowsTheSweptValue) {
  const Json study = evaluated(swept("sweep = { inputs.x.value = { from = 1, to = 100, count = 3, "
                                     "log = true } }\ncolumns = { u = 'gum.u' }"),
                               "--csv d")["study"];
  EXPECT_EQ(study["rows"].dump(), "[[1.0,0.01],[10.0,0.1],[100.0,1.0]]");
  EXPECT_EQ(read("d/study.csv"), "inputs.x.value,u\n1,0.01\n10,0.1\n100,1\n");
}

TEST_F(Studies, AGridGivesWhatEachVariantGivesAlone) {
  const std::string scenario = swept(
      "sweep = { 'inputs.x.distribution' = ['normal', 'rectangular'], 'inputs.x.relative_u' = { "
      "from = 0.01, to = 0.2, step = 0.01 } }\n"
      "columns = { p = 'probability', end = 'mc.interval[1]' }");
  const Json study = evaluated(scenario, "--trials 1e4 --threads 1")["study"];
  EXPECT_EQ(study["columns"].dump(),
            R"(["inputs.x.distribution","inputs.x.relative_u","p","p_se","end","end_se"])");
  ASSERT_EQ(study["rows"].size(), 40);
  EXPECT_EQ(study, evaluated(scenario, "--trials 1e4 --threads 3 --samples s.h5")["study"]);
  EXPECT_EQ(study, result_of("report s.h5")["study"]);
  const Json& row = study["rows"][22];
  EXPECT_EQ(row[0], "rectangular");
  EXPECT_EQ(row[1], 0.03);
  EXPECT_NEAR(row[2], 0.5 - 0.01 / (2 * 0.03 * std::sqrt(3.0)), 4.5 * row[3].get<double>());
  const Json alone = evaluated(replaced(scenario.substr(0, scenario.find("[study]")), "0.01",
                                        "0.03, distribution = 'rectangular'"),
                               "--trials 1e4");
  EXPECT_EQ(row[4], alone["outputs"]["y"]["mc"]["interval"][1]);
}

TEST_F(Studies, DefaultColumnsCoverOutputsAndEvents) {
  write("s.toml", swept("sweep = { 'run.coverage' = [0.9, 0.99] }"));
  EXPECT_TRUE(
      has(gumshoe("run s.toml").out, {"2 variants", "y_mc_high", "y_verdict", "p_high", "0.99"}));
  expect_refusal("run s.toml --coverage 0.95", {"swept"});
}

// A rectangle's 95 % interval is ±1.65 u, where the GUM gives ±1.96 u.
TEST_F(Studies, FindingsCountTheVerdictsAndNameTheFirstFailure) {
  const std::string scenario =
      swept("sweep = { 'inputs.x.distribution' = ['normal', 'rectangular'] }");
  const Json findings = evaluated(scenario, "--trials 1e6")["findings"];
  ASSERT_EQ(findings.size(), 2);
  EXPECT_EQ(findings[0]["code"], "not-validated");
  EXPECT_EQ(findings[0]["figures"]["rows"], 1);
  EXPECT_TRUE(has(findings[0]["text"], {"1 of 2 rows", "inputs.x.distribution = rectangular"}));
  EXPECT_EQ(findings[1]["code"], "study");
  const std::string capped = evaluated(scenario, "--max-trials 100")["findings"].dump();
  EXPECT_TRUE(has(capped, {"study-unstable"}));
  EXPECT_EQ(capped.find("undecided"), std::string::npos);
}

TEST_F(Studies, BadInputInAnyVariantIsRefusedFirst) {
  const auto refused = [&](const std::string& study, const std::string& words) {
    write("s.toml", swept(study));
    expect_refusal("run s.toml --trials 1e14", {"s.toml:", words});
  };
  refused("sweep = { 'inputs.x.relative_u' = [0.1, 0.2, -0.3] }", "inputs.x.relative_u = -0.3");
  refused("sweep = { 'inputs.x.valeu' = [1] }", "Did you mean 'value'");
  refused("sweep = { 'inputs.z' = [1] }", "has no 'z'");
  refused("sweep = { 'inputs.x.value' = [] }", "empty");
  refused("sweep = { 'inputs.x.value' = { from = 1, to = 2, step = 0 } }", "step");
  refused("sweep = { 'inputs.x.value' = [1] }\ncolumns = { a = 'mc.meen' }", "Did you mean 'mean'");
  refused(
      "sweep = { inputs.x.value = { from = 1, to = 2, count = 1e4 }, inputs.x.dof = { from = 1, to "
      "= 2, count = 1e4 } }",
      "limit");
}

}  // namespace
}  // namespace gumshoe::testing
