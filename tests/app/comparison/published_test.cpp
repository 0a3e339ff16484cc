// The shipped scenarios against their reports, and against a separate NumPy calculation where a
// report has no such figure. A tolerance on a simulated figure allows for its last printed digit.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "tests/app/comparison/figures.hpp"

namespace gumshoe::testing {
namespace {

class Published : public Program {
 protected:
  // A copy of a link scenario that samples nothing, which is far quicker with many outputs.
  [[nodiscard]] Json analytic(const std::string& name) const {
    std::filesystem::copy(folder / "scenarios" / name, folder / name);
    std::string text = read(name + "/scenario.toml");
    for (const std::string table : {"[cipm]\n", "[regional]\n", "[link]\n"}) {
      if (text.find(table) == std::string::npos) continue;
      const char* skipped = table == "[link]\n" ? "" : "propagation = false\nprocedure = false\n";
      text =
          replaced(text, table, std::string(table).append(skipped).append("bilateral = 'none'\n"));
    }
    write(name + "/scenario.toml", text);
    return result_of("run " + name + "/scenario.toml --trials 100");
  }
};

constexpr const char* kK5 =
    "compare scenarios/euramet-em-k5/results.csv --pilot PTB --lab-correlation 0.8 --exclude en ";

void expect_simulated(const Json& json, const std::string& pointer, double expected,
                      double last_digit) {
  EXPECT_NEAR(at(json, pointer), expected, kSigmas * at(json, pointer + "_se") + last_digit)
      << pointer;
}

double half_width(const Json& quantity) {
  return (at(quantity, "/mc/interval/1") - at(quantity, "/mc/interval/0")) / 2;
}

double half_width_se(const Json& quantity) {
  return std::hypot(at(quantity, "/mc/se/interval/1"), at(quantity, "/mc/se/interval/0")) / 2;
}

TEST_F(Published, K5GivesEveryDoeAndExclusion) {
  const Json result = result_of(std::string(kK5) + "--trials 1000 --bilateral none");
  const auto rows = csv_rows(read("scenarios/euramet-em-k5/published-doe.csv"));
  ASSERT_EQ(rows.size(), 216U);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0] + " " + row[1]);
    const Json& own = lab(point(result, row[0]), row[1]);
    EXPECT_EQ(own.at("included"), row[2] == "no");
    EXPECT_NEAR(at(own, "/doe/gum/value"), std::stod(row[3]), 0.06);
    EXPECT_NEAR(2 * at(own, "/doe/gum/u"), std::stod(row[4]), 0.06);
  }
  EXPECT_EQ(point(result, "120V 0lead").at("missing"), Json::array({"INM"}));
  EXPECT_TRUE(has(result.at("warnings").dump(), {"'INM' has no result at '120V 0lead'"}));
  EXPECT_EQ(point(result, "120V PF1").at("exclusions").at(0).at("lab"), "BIM");
}

TEST_F(Published, K5ProcedureIsWiderThanTheFormula) {
  const Json result = result_of(std::string(kK5) + "--trials 1e5 --points '120V PF1'");
  const Json& only = result.at("points").at(0);
  expect_simulated(only, "/procedure/references/0/u", 5.78 / 2, 0.005);
  expect_simulated(only, "/procedure/references/1/u", 4.38 / 2, 0.005);
  expect_simulated(only, "/procedure/p_any_exclusion", 0.641, 0.001);
  EXPECT_NEAR(2 * at(only, "/procedure/references/0/u_formula"), 4.90, 0.005);
  EXPECT_NEAR(2 * at(only, "/procedure/references/1/u_formula"), 3.71, 0.005);
  ASSERT_EQ(only.at("bilateral").size(), 22U * 21 / 2);
  EXPECT_TRUE(only.at("bilateral").at(0).at("validation").at("verdict").is_string());
  EXPECT_EQ(only.at("references").at(0).at("pilot_readings").at(4).at("date"), "2021-01-05");
  EXPECT_FALSE(only.at("consistency").at("birge_histogram").at("probability").empty());
}

TEST_F(Published, K5PrintsASummaryUnlessAskedForMore) {
  const std::string command = std::string(kK5) + "--trials 1000 --bilateral analytic";
  const std::string summary = gumshoe(command).out;
  const std::string after_findings = summary.substr(summary.find("\nMethod\n"));
  EXPECT_LT(std::ranges::count(after_findings, '\n'), 160);
  EXPECT_TRUE(has(summary, {"'lab' as lab", "BIM (loop A)", "Propagation", "Procedure", "INM"}));
  EXPECT_FALSE(has(summary, {"Metrosert"}));
  EXPECT_TRUE(has(gumshoe(command + " --full").out,
                  {"Metrosert", "Bilateral degrees of equivalence at 240V 0lag"}));
}

TEST_F(Published, K5LinkedValuesFollowButTheirUncertaintiesDoNot) {
  const Json result = analytic("euramet-em-k5");
  std::array<double, 2> worst{};
  for (const auto& row : csv_rows(read("scenarios/euramet-em-k5/published-doe.csv"))) {
    const Json& own = lab(point(result, row[0]), row[1]);
    // The link is printed to 0.1, and the regional DoEs agree within 0.06.
    EXPECT_NEAR(at(own, "/linked_doe/d"), std::stod(row[5]), 0.11);
    double& gap = worst.at(own.at("linking") == true ? 1 : 0);
    gap = std::max(gap, std::abs(at(own, "/linked_doe/U") / std::stod(row[6]) - 1));
  }
  EXPECT_NEAR(worst[0], 0.10, 0.01);
  EXPECT_NEAR(worst[1], 0.14, 0.01);
}

TEST_F(Published, K5TellsTheLinkedTableFromTheRegionalOne) {
  const Json result = analytic("euramet-em-k5");
  const Json& vtt = lab(point(result, "120V PF1"), "VTT");
  const Json& linked = entry(point(result, "120V PF1")["equivalence"]["labs"], "lab", "VTT");
  EXPECT_NEAR(at(vtt, "/doe/d"), -2.60, 0.005);
  EXPECT_NEAR(at(vtt, "/doe/U"), 4.84, 0.005);
  EXPECT_NEAR(at(linked, "/d"), -7.20, 0.005);
  EXPECT_NEAR(at(linked, "/U"), 7.94, 0.005);
  EXPECT_EQ(at(entry(result["findings"], "code", "link-approximate"), "/figures/points"), 10);
}

TEST_F(Published, K5PilotFailsTheTestOfItsLoopsWhereTheReportSaysSo) {
  const std::map<std::string, double> failing{
      {"120V PF1", 2.00}, {"120V 0.5lead", 2.10}, {"240V PF1", 2.59}};
  const Json result = analytic("euramet-em-k5");
  for (const Json& one : result["points"]) {
    const double z = at(lab(one, "PTB"), "/loops_agreement/z");
    if (const auto found = failing.find(one["name"]); found != failing.end()) {
      EXPECT_NEAR(z, found->second, 0.005);
    } else {
      EXPECT_LT(z, 1.96) << one["name"];
    }
  }
}

TEST_F(Published, K5FittedStandInGivesTheUncertaintiesThatWereHeldOut) {
  std::filesystem::copy(folder / "scenarios/euramet-em-k5", folder / "euramet-em-k5");
  const Json result = analytic("euramet-em-k5-fitted");
  std::size_t held_out = 0;
  for (const auto& row : csv_rows(read("euramet-em-k5/published-doe.csv"))) {
    const Json& own = lab(point(result, row[0]), row[1]);
    if (own.at("linking") == true) continue;
    ++held_out;
    EXPECT_NEAR(at(own, "/linked_doe/U"), std::stod(row[6]), 0.05) << row[0] << row[1];
  }
  EXPECT_EQ(held_out, 176);
  EXPECT_FALSE(has(result["findings"].dump(), {"link-approximate"}));
}

TEST_F(Published, K8LinkHasThreeProbabilitiesOfItsBirgeRatio) {
  const std::string command = "run scenarios/ccem-k8-link/scenario.toml --trials 2e5";
  const Json result = result_of(command);
  const Json& link = point(result, "1000/10").at("link");
  EXPECT_NEAR(at(link, "/gum/value"), -0.126, 0.001);
  EXPECT_NEAR(at(link, "/birge"), 1.19, 0.005);
  EXPECT_NEAR(half_width(link), 0.155, kSigmas * half_width_se(link) + 0.001);
  EXPECT_NEAR(at(link, "/U_p"), 0.129, 0.001);
  for (const auto& [model, expected] :
       {std::pair{"gaussian", std::exp(-1.19 * 1.19)}, {"redrawn", 0.260}, {"student", 0.384}}) {
    const Json& event = link.at("birge_probability").at(model);
    EXPECT_NEAR(at(event, "/probability"), expected, kSigmas * at(event, "/se") + 0.001) << model;
    EXPECT_EQ(result.at("events").at(std::string("1000/10: R_B > 1.19, ") + model), event);
  }
  const Json& other = point(result, "100/10").at("link");
  EXPECT_NEAR(at(other, "/gum/value"), 0.0416, 0.00005);
  EXPECT_NEAR(at(other, "/gum/u"), 0.0656, 0.00005);
  EXPECT_NEAR(at(other, "/gum/dof"), 93.0, 0.05);
  EXPECT_NEAR(at(other, "/birge"), 1.39, 0.005);
  EXPECT_TRUE(
      has(gumshoe(command).out, {"P(R_B > 1.19)", "0.243", "the significance", "JCGM 101"}));
}

TEST_F(Published, K8ProcedureDropsSoundResults) {
  const Json result = result_of("run scenarios/ccem-k8/scenario.toml --trials 1e5");
  const Json& always = point(result, "always").at("procedure");
  expect_simulated(always, "/p_any_exclusion", 0.354, 0.001);
  expect_simulated(always, "/references/0/u", 0.284, 0.001);
  expect_simulated(always, "/references/0/coverage", 0.886, 0.001);
  expect_simulated(point(result, "if inconsistent"), "/procedure/p_any_exclusion", 0.018, 0.001);
  EXPECT_TRUE(has(gumshoe("run scenarios/ccem-k8/scenario.toml --trials 100").out, {"simulated"}));
}

TEST_F(Published, K81FromTheRawReadings) {
  const Json result = result_of("run scenarios/ccem-k8-1/scenario.toml --trials 2e5");
  const Json& ratio = point(result, "100/10");
  const Json& cem = lab(ratio, "CEM");
  EXPECT_NEAR(at(ratio, "/references/0/drift/intercept"), 1.669, 0.0005);
  EXPECT_NEAR(at(ratio, "/references/0/drift/s"), 0.078, 0.0005);
  EXPECT_NEAR(at(cem, "/doe/d"), 0.156, 0.0005);
  EXPECT_NEAR(at(cem, "/results/0/u"), 0.144, 0.0005);
  EXPECT_NEAR(at(cem, "/linked_doe/d"), 0.206, 0.0005);
  EXPECT_NEAR(at(cem, "/linked_doe/U_p"), 0.405, 0.001);
  EXPECT_NEAR(at(lab(point(result, "300/10"), "CEM"), "/en"), 0.53, 0.01);
  EXPECT_NEAR(at(lab(point(result, "30/10"), "CEM"), "/en"), 0.23, 0.01);
  EXPECT_TRUE(point(result, "30/10").at("link").is_null());
}

TEST_F(Published, K81FromThePublishedCorrectedReadings) {
  const auto corrected = csv_rows(read("scenarios/ccem-k8-1/published-readings.csv"));
  std::string table =
      "point,lab,date,value,temperature,temperature_half_width,humidity,humidity_half_width,"
      "corrected\n";
  std::size_t next = 0;
  for (auto row : csv_rows(read("scenarios/ccem-k8-1/results.csv"))) {
    if (row[1] == "IEN") row[3] = corrected.at(next++)[2];
    for (const std::string& field : row) table += field + ',';
    table += row[1] == "IEN" ? "yes\n" : "no\n";
  }
  std::filesystem::copy(folder / "scenarios/ccem-k8-1", folder / "copy");
  write("copy/results.csv", table);
  const Json result = result_of("run copy/scenario.toml --trials 2e5");
  // The printed ν = 76 of 100/10 is the exception: Welch–Satterthwaite on its components
  // gives 80.2.
  for (const auto& [name, d0, d, u, dof, expanded] :
       {std::tuple{"1000/10", 2.687, 0.466, 0.202, 324.0, 0.398},
        {"100/10", 1.673, 0.202, 0.203, 80.2, 0.404}}) {
    // The report calculates with rounded intermediate values: one unit of the last digit, 3 % of ν.
    const Json& doe = lab(point(result, name), "CEM").at("linked_doe");
    EXPECT_NEAR(at(point(result, name), "/references/0/drift/intercept"), d0, 0.001);
    EXPECT_NEAR(at(doe, "/d"), d, 0.001);
    EXPECT_NEAR(at(doe, "/u"), u, 0.001);
    EXPECT_NEAR(at(doe, "/gum/dof"), dof, 0.03 * dof);
    EXPECT_NEAR(at(doe, "/U_p"), expanded, 2 * 0.001);
  }
  const Json& doe = lab(point(result, "100/10"), "CEM").at("linked_doe");
  EXPECT_NEAR(half_width(doe), 0.421, kSigmas * half_width_se(doe) + 0.001);
}

TEST_F(Published, PressureLinkWithAndWithoutItsUncertainty) {
  const Json exact = analytic("pressure-link");
  const Json full = analytic("pressure-link-uncertainty");
  const std::array links{0.143, 1.036, 3.822, 5.516, 7.489, 7.094, 8.087, 8.569, 8.282, 8.790};
  double rise = 0;
  for (std::size_t i = 0; i < links.size(); ++i) {
    EXPECT_NEAR(at(exact["points"][i], "/link/value"), links.at(i), 0.0005);
    rise = std::max(rise, at(lab(full["points"][i], "CEM"), "/linked_doe/U") /
                              at(lab(exact["points"][i], "CEM"), "/linked_doe/U"));
  }
  EXPECT_NEAR(rise, 1.41, 0.005);
  EXPECT_NEAR(at(lab(full["points"][0], "NPL"), "/linked_doe/d"), -3.5, 1e-12);
  EXPECT_NEAR(at(lab(full["points"][0], "NPL"), "/linked_doe/U"), 23.0, 1e-12);
}

TEST_F(Published, PressureStudyFollowsTheCorrelation) {
  ASSERT_EQ(gumshoe("run scenarios/pressure-link-correlation/scenario.toml --csv out").status, 0);
  std::vector<double> u;
  for (const auto& row : csv_rows(read("out/study.csv"))) {
    if (row[1] == "10 MPa") u.push_back(std::stod(row[2]));
  }
  ASSERT_EQ(u.size(), 11U);
  EXPECT_NEAR(u[0], 7.49, 0.005);
  EXPECT_NEAR(u[5], 5.31, 0.005);
  EXPECT_NEAR(u[8], 3.39, 0.005);
}

TEST_F(Published, Pcb28UnderEveryEstimator) {
  for (const auto& [flags, value, u, tau] :
       {std::tuple{"", 33.299566, 0.183927, 0.0},
        {"--reference dersimonian-laird", 33.600433, 0.744998, 1.711415},
        {"--reference mandel-paule", 33.585341, 0.627564, 1.405185},
        {"--reference reml", 33.588978, 0.651367, 1.467696},
        {"--exclude largest-consistent-subset", 32.397826, 0.217270, 0.0}}) {
    SCOPED_TRACE(flags);
    const Json only = result_of(std::string("compare scenarios/pcb-28/results.csv --trials 1000 ") +
                                flags)["points"][0];
    EXPECT_NEAR(at(only, "/references/0/gum/value"), value, 1e-5);
    EXPECT_NEAR(at(only, "/references/0/gum/u"), u, 1e-5);
    const Json& found = only["consistency"]["tau"];
    EXPECT_NEAR(found.is_null() ? 0 : found.get<double>(), tau, 1e-5);
  }
}

TEST_F(Published, CheckFindsThePrintedBirgeRatioAndCanFail) {
  std::filesystem::copy(folder / "scenarios/ccem-k8-link", folder / "copy");
  const Json audit = result_of("check copy/scenario.toml");
  int found = 0;
  for (const Json& claim : audit["scenarios"][0]["claims"]) {
    if (claim["figure"] != "link.birge" || claim["point"] != "100/10") continue;
    ++found;
    EXPECT_EQ(claim["agrees"], false);
    EXPECT_NEAR(at(claim, "/computed"), 1.39, 0.005);
  }
  EXPECT_EQ(found, 1);
  for (const auto& [file, printed, changed] : {std::tuple{"copy/scenario.toml", "-0.126", "-0.129"},
                                               {"copy/linking-labs.csv", "0.415", "0.425"}}) {
    const std::string original = read(file);
    write(file, replaced(original, printed, changed));
    EXPECT_EQ(gumshoe("check copy/scenario.toml").status, 1) << changed;
    write(file, original);
  }
}

}  // namespace
}  // namespace gumshoe::testing
