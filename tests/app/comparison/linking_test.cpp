#include "tests/app/comparison/linking.hpp"

namespace gumshoe::testing {
namespace {

// Of the rows "LAB/COMPARISON", in that order.
std::pair<double, double> pair_in_table(const Json& table, const std::string& first,
                                        const std::string& second) {
  const auto name = [&](const Json& index) {
    const Json& row = table.at("labs").at(index.get<std::size_t>());
    return row.at("lab").get<std::string>() + "/" + row.at("comparison").get<std::string>();
  };
  for (const Json& pair : table.at("bilateral")) {
    if (name(pair.at("first")) == first && name(pair.at("second")) == second)
      return {at(pair, "/d"), at(pair, "/U")};
  }
  throw std::runtime_error("no pair " + first + ", " + second);
}

TEST_F(Linking, PublishedDoesGiveTheFiguresOfTheResults) {
  for (const std::string& scenario : {kTables + std::string("[link]\nlab_correlation = 0.8"),
                                      published("published.csv"), published("three.csv")}) {
    SCOPED_TRACE(scenario);
    const Json result = evaluated(scenario, kQuick);
    EXPECT_NEAR(at(result, "/points/0/link/value"), -0.025, kThirdDecimal);
    EXPECT_NEAR(at(result, "/points/0/link/U"), 1.082, kThirdDecimal);
    EXPECT_NEAR(at(result, "/points/0/references/0/linked/U"), 1.077, kThirdDecimal);
    EXPECT_NEAR(linked(result, "R0", "d"), -1.063, kThirdDecimal);
    EXPECT_NEAR(linked(result, "R0", "U"), 2.271, kThirdDecimal);
    EXPECT_NEAR(at(lab(result["points"][0]["cipm"], "L1"), "/doe/U"), 2.25266, 5e-6);
    EXPECT_FALSE(finds(result, "link-approximate"));
    EXPECT_EQ(result["warnings"], Json::array());
    if (scenario == published("three.csv")) continue;
    EXPECT_NEAR(
        pair_in_table(result["points"][0]["equivalence"], "C0/CIPM", "R0/regional.csv").second,
        2.958, kThirdDecimal);
  }
}

TEST_F(Linking, APublishedLaboratoryMayBeOutsideTheReference) {
  const Json whole = evaluated(replaced(kTables, "[regional]", "leave_out = ['L1']\n[regional]") +
                                   "[link]\nlab_correlation = 0.8",
                               kQuick);
  const Json& cipm = whole["points"][0]["cipm"];
  std::string rows = "lab,d,u,include\n";
  for (const char* name : {"L0", "L1", "L2"}) {
    const Json& own = lab(cipm, name);
    rows += name + ("," + own["doe"]["d"].dump()) + "," + own["doe"]["u"].dump() +
            (own["included"] == true ? ",yes\n" : ",no\n");
  }
  write("rows.csv", rows);
  const Json recovered =
      evaluated(published("rows.csv", cipm["references"][0]["u"].dump()), kQuick);
  for (const char* key : {"d", "U"})
    EXPECT_NEAR(linked(recovered, "R0", key), linked(whole, "R0", key), 1e-12);
}

TEST_F(Linking, PublishedDoesKeepTheirUnit) {
  write("three.csv", replaced(read("three.csv"), "D,U (k=2)", "D / mV,U (k=2) / mV"));
  write("regional.csv", replaced(read("regional.csv"), "value,u", "value / V,u / V"));
  expect_scenario_refused(published("three.csv"), {"'mV'", "'V'", "one unit"});
}

TEST_F(Linking, PublishedDoesAndTheirUncertaintiesAreBroughtToOneUnit) {
  write("units.csv",
        "lab,D / mV,U (k=2) / µV\nL0,0.83729,1820.57\nL1,-0.66271,2252.66\nL2,1.33729,2883.49\n");
  const Json result = evaluated(
      replaced(published("units.csv"), "reference_u", "unit = 'mV'\nreference_u"), kQuick);
  EXPECT_NEAR(linked(result, "R0", "d"), -1.063, kThirdDecimal);
  EXPECT_NEAR(linked(result, "R0", "U"), 2.271, kThirdDecimal);
}

TEST_F(Linking, ThePublishedDigitsDecideWhatUOfTheKcrvIsRefused) {
  // 0.414 takes the weights to 1.0001, and 0.4 or 0.41 leave some to others.
  for (const char* u : {"0.414", "0.41", "0.4"})
    EXPECT_NEAR(linked(evaluated(published("published.csv", u), kQuick), "R0", "U"), 2.271, 0.02);
  expect_scenario_refused(published("published.csv", "0.42"),
                          {"published.csv:11", "contradict u(KCRV) = 0.42", "s.toml:3", "0.414"});
  expect_scenario_refused(published("published.csv", "0.828"), {"published.csv:", "not U"});
  write("outside.csv", "lab,d,u,include\nL0,0.8,0.9,yes\nL1,0.1,0.3,no\n");
  expect_scenario_refused(published("outside.csv"), {"outside.csv:3", "'L1'", "must exceed"});
  expect_scenario_refused(replaced(published("three.csv"), "reference_u", "#"),
                          {"s.toml:2", "reference_u"});
  write("summary.csv", read("three.csv") + "KCRV,0,0.83\n");
  expect_scenario_refused(published("summary.csv"), {"summary.csv:5", "not a laboratory"});
  write("twice.csv", "lab,d,u\nL0,0.8,0.9\nL0,0.1,0.9\n");
  expect_scenario_refused(published("twice.csv"), {"twice.csv:3", "'L0'"});
}

TEST_F(Linking, PublishedDoesThatAreNoWeightedMeanGetAWarning) {
  write("slip.csv", replaced(read("published.csv"), "-0.86271", "0.86271"));
  EXPECT_TRUE(
      has(evaluated(published("slip.csv"), kQuick)["warnings"].dump(), {"average to zero"}));
}

TEST_F(Linking, EachStandInSaysThatItsUIsTooSmall) {
  const auto expect_too_small = [&](const std::string& scenario, double expanded) {
    Json result = evaluated(scenario + "\n[regional]\nresults = 'regional.csv'", kQuick);
    EXPECT_NEAR(linked(result, "R0", "U"), expanded, kThirdDecimal) << scenario;
    const Json& finding = entry(result["findings"], "code", "link-approximate");
    EXPECT_EQ(at(finding, "/figures/direction"), -1);
    EXPECT_TRUE(has(finding["text"], {"too small", "published"}));
    return result;
  };
  write("as-results.csv", replaced(read("published.csv"), ",D,", ",value,"));
  const std::string given =
      "[cipm]\nresults = 'as-results.csv'\nreference = 'given'\n[link]\nlab_correlation = ";
  EXPECT_NEAR(at(expect_too_small(given + "0.8", 2.169), "/points/0/references/0/linked/U"), 0.840,
              kThirdDecimal);
  expect_too_small("[link]\ngiven = { value = -0.025, u = 0.54104 }", 2.062);
  // u(transfer) = u·√(2 − 2r)
  expect_too_small(
      "[cipm]\nresults = 'cipm.csv'\n[link]\ndifferences = [{ lab = 'L0', u = 0.632456 }, "
      "{ lab = 'L1', u = 0.758947 }, { lab = 'L2', u = 0.948683 }]",
      1.957);

  // Without a correlation the same stand-in errs the other way.
  const Json uncorrelated = evaluated(given + "0\n[regional]\nresults = 'regional.csv'", kQuick);
  const Json right = evaluated(kTables + std::string("[link]\nlab_correlation = 0"), kQuick);
  EXPECT_GT(linked(uncorrelated, "R0", "U"), linked(right, "R0", "U"));
  EXPECT_EQ(at(entry(uncorrelated["findings"], "code", "link-approximate"), "/figures/direction"),
            1);
  // Laboratory errors of mean zero would give −1.52.
  EXPECT_NEAR(linked(right, "R0", "d"), -1.06, 0.005);
}

TEST_F(Linking, EachLaboratoryHasItsOwnR) {
  const std::string start = kTables + std::string("[link]\nlab_correlation = { L0 = 0.9, L1 = 0.5");
  const Json result = evaluated(start + ", L2 = 0.2 }", kQuick);
  EXPECT_NEAR(linked(result, "R0", "d"), -0.863477, 5e-7);
  EXPECT_NEAR(linked(result, "R0", "U"), 2.264816, 5e-7);
  expect_scenario_refused(start + " }", {"'L2' links", "correlation"});
  expect_scenario_refused(start + ", L2 = 0.2, R0 = 0.5 }", {"s.toml:6", "'R0' does not link"});
  expect_scenario_refused(start + ", L2 = 0.2 }\nleave_out = ['L2']",
                          {"s.toml:6", "'L2' does not link"});
  expect_scenario_refused(start + ", L2 = 1.2 }", {"s.toml:6", "L2", "from 0 to 1"});
}

TEST_F(Linking, SeveralRegionalComparisonsMakeOneTable) {
  const Json result = result_of(
      "link cipm.csv regional.csv south.csv --lab-correlation 0.8 --trials 1000 --csv out --html "
      "page.html");
  const Json& first = result["points"][0];
  EXPECT_NEAR(linked(result, "R0", "U"), 2.271, kThirdDecimal);
  EXPECT_NEAR(at(lab(first["other_regionals"][0], "S0"), "/linked_doe/U"), 4.200357, 5e-7);
  const Json& table = first["equivalence"];
  ASSERT_EQ(table["labs"].size(), 10 + 9 + 4);
  EXPECT_EQ(table["bilateral"].size(), 23 * 22 / 2);
  const auto expect_pair = [&](const char* one, const char* other, double d, double expanded) {
    EXPECT_NEAR(pair_in_table(table, one, other).first, d, 5e-7) << one << other;
    EXPECT_NEAR(pair_in_table(table, one, other).second, expanded, 5e-7) << one << other;
  };
  expect_pair("R1/regional.csv", "S0/south.csv", -1.231994, 5.166161);
  expect_pair("R0/regional.csv", "R0/south.csv", -0.831994, 1.941448);
  expect_pair("L0/CIPM", "L0/regional.csv", 0.5, 0.923010);
  expect_pair("C1/CIPM", "S0/south.csv", -2.031994, 4.602227);
  const auto matrix = csv_rows(read("out/equivalence-matrix.csv"));
  ASSERT_EQ(matrix.size(), 23);
  const auto [d, expanded] = pair_in_table(table, "C1/CIPM", "S0/south.csv");
  EXPECT_EQ(matrix[22][1] + matrix[22][2], "S0south.csv");
  EXPECT_DOUBLE_EQ(std::stod(matrix[22][5 + 2 * 4]), -d);
  EXPECT_DOUBLE_EQ(std::stod(matrix[4][6 + 2 * 22]), expanded);
  EXPECT_EQ(csv_rows(read("out/equivalence.csv")).size(), 23);
  EXPECT_TRUE(
      has(read("page.html"), {"Equivalence over all comparisons", "R0 (south.csv)", "true r"}));
}

TEST_F(Linking, RegionalComparisonsMayHaveDifferentPoints) {
  write("c.csv", "point,lab,value,u\np,A,1,1\np,B,2,1\nq,A,3,1\nq,B,5,1\n");
  write("n.csv", "point,lab,value,u\np,A,1,1\np,N,2,1\n");
  write("s.csv", "point,lab,value,u\nq,B,1,1\nq,S,4,1\np,B,1,1\np,S,3,1\n");
  const Json result =
      result_of("link c.csv n.csv s.csv --lab-correlation 0.5 --linking-labs A,B --trials 1000");
  EXPECT_EQ(point(result, "q")["comparison"], "s.csv");
  EXPECT_NEAR(at(lab(point(result, "q"), "S"), "/linked_doe/d"), 4, 1e-12);
  EXPECT_NEAR(at(lab(point(result, "p")["other_regionals"][0], "S"), "/linked_doe/d"), 2.5, 1e-12);
  // A laboratory that links alone has the same DoE in both of its rows.
  EXPECT_EQ(pair_in_table(point(result, "q")["equivalence"], "B/CIPM", "B/s.csv"),
            std::pair(0.0, 0.0));
}

TEST_F(Linking, ARegionalComparisonNeedsALinkingLaboratoryAndItsOwnName) {
  write("island.csv", "lab,value,u\nI0,1,1\nI1,2,1\n");
  const std::string start =
      "[cipm]\nresults = 'cipm.csv'\n[link]\nlab_correlation = 0.8\n[[regional]]\nname = "
      "'North'\nresults = 'regional.csv'\n[[regional]]\n";
  expect_scenario_refused(start + "name = 'Island'\nresults = 'island.csv'",
                          {"s.toml:8", "'Island' has no linking laboratory"});
  expect_scenario_refused(start + "name = 'North'\nresults = 'south.csv'",
                          {"s.toml:9", "two comparisons are called 'North'"});
  expect_refusal(kLink + std::string("island.csv"), {"'island.csv' has no linking laboratory"});
}

TEST_F(Linking, ByARatio) {
  const Json result = result_of(kRatioLink + std::string("--form ratio"));
  EXPECT_NEAR(at(result, "/points/0/link/factor"), 0.1, 1e-14);
  EXPECT_NEAR(at(result, "/points/0/link/birge"), 0, 1e-9);
  EXPECT_NEAR(at(result, "/points/0/link/u"), 0.000444983, 1e-9);
  EXPECT_NEAR(linked(result, "N", "d"), 1.5, 1e-12);
  EXPECT_NEAR(linked(result, "N", "U"), 0.236983, 5e-7);
  EXPECT_NEAR(linked(result, "N", "mc/u"), linked(result, "N", "u"),
              kSigmas * linked(result, "N", "u") / std::sqrt(2e4));
  EXPECT_NEAR(at(result, "/points/0/references/0/linked/value"), 1005, 1e-10);
  EXPECT_NEAR(at(result, "/points/0/references/0/linked/U"), 1.264908, 5e-7);
  EXPECT_FALSE(finds(result, "ratio-would-fit"));

  const Json as_difference = result_of(kRatioLink);
  EXPECT_NEAR(at(as_difference, "/points/0/link/birge"), 6.9, 0.05);
  EXPECT_EQ(as_difference["findings"][0]["code"], "ratio-would-fit");
  EXPECT_NEAR(at(as_difference, "/findings/0/figures/factor"), 0.1, 1e-14);
  EXPECT_FALSE(finds(result_of(kLink + std::string(kQuick)), "ratio-would-fit"));
}

TEST_F(Linking, ARatioTakesPublishedDoesWithTheirKcrvAndAnotherUnit) {
  const std::string scenario =
      "[link]\nform = 'ratio'\nlab_correlation = 0.8\n[regional]\nresults = 'large.csv'\nunit = "
      "'Bq/g'\n[cipm]\nunit = 'kBq'\n"
      "published = [{ lab = 'A', D = -0.5, u = 0.08164966 }, { lab = 'B', D = 0.5, u = 0.08164966 "
      "}]\nreference_u = 0.05773503\n";
  expect_scenario_refused(scenario, {"reference_value"});
  const Json result = evaluated(scenario + "reference_value = 100.5", kQuick);
  EXPECT_NEAR(linked(result, "N", "U"), 0.236983, 5e-7);
  EXPECT_EQ(result["points"][0]["equivalence"]["unit"], "kBq");
}

TEST_F(Linking, ARatioNeedsPositiveValues) {
  write("large.csv", replaced(read("large.csv"), "1010", "-1010"));
  expect_refusal(kRatioLink + std::string("--form ratio"), {"large.csv:3", "'B'", "positive"});
  write("small.csv", replaced(read("small.csv"), "100.5", "0"));
  expect_refusal(kRatioLink + std::string("--form ratio"), {"small.csv:4", "'C'", "positive"});
}

TEST_F(Linking, WithTheNeededUncertaintyEnIsOne) {
  write("four.csv",
        "lab,value,u\nNorth,10.21,0.04\nEast,10.12,0.05\nSouth,10.33,0.03\nWest,10.05,0.06\n");
  const Json four = result_of("compare four.csv --trials 1000")["points"][0];
  EXPECT_NEAR(at(lab(four, "South"), "/doe/U_needed"), 0.173, kThirdDecimal);
  EXPECT_EQ(at(lab(four, "North"), "/doe/U_needed"), 0.08);
  // With the weights held, d = (1 − w)·x − Σ of the others' w·x.
  double others = 0;
  for (const char* name : {"North", "East", "West"})
    others +=
        std::pow(at(lab(four, name), "/results/0/weight") * at(lab(four, name), "/results/0/U"), 2);
  const Json& south = lab(four, "South");
  EXPECT_NEAR(std::hypot((1 - at(south, "/results/0/weight")) * at(south, "/doe/U_needed"),
                         std::sqrt(others)),
              at(south, "/doe/d"), 1e-12);

  // A linked DoE of a laboratory that does not link is free of the regional weights.
  for (const auto& [command, file, name, row] :
       {std::tuple(kLink + std::string(kQuick), "regional.csv", "R0", "R0,9.0,"),
        std::tuple(kRatioLink + std::string("--form ratio"), "large.csv", "N", "N,1020,")}) {
    const std::string rows = read(file);
    const std::string old = rows.substr(rows.find(name + std::string(",")));
    const auto with_u = [&, file = file, row = row, command = command](double u) {
      write(file, replaced(rows, old.substr(0, old.find('\n')), row + Json(u).dump()));
      return result_of(command);
    };
    EXPECT_NEAR(linked(with_u(linked(with_u(1), name, "U_needed") / 2), name, "en"), 1, 1e-9)
        << name;
  }
}

TEST_F(Linking, LaboratoriesThatDisagreeAreAProblemUntilTheScatterIsCarried) {
  write("a.csv", "lab,value,u\nA,0.0,0.1\nB,0.1,0.1\nC,-0.1,0.1\nX,0.05,0.1\nY,0,0.1\n");
  write("b.csv", "lab,value,u\nA,1.0,0.1\nB,0.0,0.1\nC,-0.4,0.1\nP,0.1,0.1\nQ,0.2,0.1\n");
  for (const std::string method : {"full-covariance", "weighted-differences"}) {
    const std::string command =
        "link a.csv b.csv --lab-correlation 0.5 --trials 1e4 --method " + method;
    const Json plain = result_of(command);
    EXPECT_EQ(plain["findings"][0]["code"], "link-inconsistent");
    EXPECT_EQ(plain["findings"][0]["level"], "problem");
    EXPECT_NEAR(at(plain, "/findings/0/figures/birge"), 7, 1e-12);
    EXPECT_TRUE(has(plain["findings"][0]["text"], {"A is farthest", "--external-uncertainty"}));
    EXPECT_FALSE(finds(plain, "validated") || finds(plain, "link-coverage"));

    // The external variance is R_B² = 49 times the stated one.
    const Json widened = result_of(command + " --external-uncertainty");
    const double excess = std::pow(at(widened, "/points/0/link/u_external"), 2) * 48 / 49;
    EXPECT_NEAR(at(widened, "/points/0/link/u"), at(plain, "/points/0/link/u_external"), 1e-12);
    EXPECT_EQ(entry(widened["findings"], "code", "link-inconsistent")["level"], "caution");
    if (method == "full-covariance") continue;
    EXPECT_NEAR(std::pow(linked(widened, "P", "u"), 2),
                std::pow(linked(plain, "P", "u"), 2) + excess, 1e-12);
  }
}

}  // namespace
}  // namespace gumshoe::testing
