// Each setting against a closed form.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "tests/app/comparison/figures.hpp"

namespace gumshoe::testing {
namespace {

class Settings : public Program {
 protected:
  [[nodiscard]] Json only_point(const std::string& scenario) const {
    return evaluated(scenario, "--trials 1000").at("points").at(0);
  }
};

constexpr double kExact = 1e-9;

const std::string kPair = R"([comparison]
results = [{ lab = "A", value = 1, u = 1 }, { lab = "B", value = 3, U = 2, k = 2 }]
)";

TEST_F(Settings, EveryWayToStateACorrelationGivesTheSameMean) {
  write("covariance.csv", ",B,A\nB,1,0.36\nA,0.36,1\n");
  write("pair.csv", "lab,value,u\nA,1,1\nB,3,1\n");
  const double expected = std::sqrt((1 + 0.36) / 2);
  for (const char* setting : {R"(traceability = [{ labs = ["A", "B"], u = 0.6 }])",
                              R"(correlations = [{ labs = ["A", "B"], r = 0.36 }])",
                              R"(correlations = { labs = ["A", "B"], covariance = 0.36 })",
                              R"(correlations = { labs = ["A", "B"], r = [[1, 0.36], [0.36, 1]] })",
                              R"(correlations = { covariance = "covariance.csv" })"}) {
    const Json only = only_point(kPair + setting);
    EXPECT_NEAR(at(only, "/references/0/u"), expected, kExact) << setting;
    EXPECT_NEAR(at(only, "/bilateral/0/u"), std::sqrt(2 - 2 * 0.36), kExact) << setting;
  }
  EXPECT_NEAR(at(result_of("compare pair.csv --covariance covariance.csv --trials 1000"),
                 "/points/0/references/0/u"),
              expected, kExact);
}

TEST_F(Settings, BudgetsComeInlineOrFromATable) {
  write("budgets.csv",
        "lab,component,u,half_width,distribution,dof,sensitivity\n"
        "A,noise,0.15,,,4,-2\nA,scale,,0.6,rectangular,,\n");
  const Json only = only_point(R"([comparison]
budgets = "budgets.csv"
results = [{ lab = "A", value = 1 },
           { lab = "B", value = 2, budget = { noise = { u = 0.3, dof = 4 }, scale = 0.4 } }])");
  const double variance = 0.09 + 0.12;
  EXPECT_NEAR(at(lab(only, "A"), "/results/0/u"), std::sqrt(variance), kExact);
  EXPECT_NEAR(at(lab(only, "A"), "/results/0/dof"), variance * variance / (0.0081 / 4), 1e-6);
  EXPECT_NEAR(at(lab(only, "B"), "/results/0/u"), 0.5, kExact);
}

TEST_F(Settings, OnePointMayDifferFromTheOthers) {
  write("r.csv",
        "point,lab,value,u,include\n1,A,0,1,yes\n1,B,1,2,yes\n1,C,8,1,no\n"
        "2,A,0,1,yes\n2,B,1,2,yes\n2,C,8,1,yes\n");
  const Json result = evaluated(R"([comparison]
results = "r.csv"
[comparison.at.2]
reference = "mean"
reference_uncertainty = "scatter"
leave_out = "A")",
                                "--trials 1000");
  EXPECT_NEAR(at(point(result, "1"), "/references/0/value"), 0.2, kExact);
  EXPECT_NEAR(at(lab(point(result, "1"), "C"), "/doe/u"), std::sqrt(1.8), kExact);
  EXPECT_EQ(point(result, "1")["exclusions"][0]["reason"], "include");
  EXPECT_NEAR(at(point(result, "2"), "/references/0/value"), 4.5, kExact);
  EXPECT_NEAR(at(point(result, "2"), "/references/0/u"), 3.5, kExact);
}

TEST_F(Settings, TheTravellingStandard) {
  EXPECT_NEAR(at(only_point(kPair + "standard.instability = 0.75"), "/labs/0/results/0/u"), 1.25,
              kExact);
  write("r.csv",
        "lab,date,value,u\nP,2020-01-01,0,1\nA,2020-01-06,0.7,1\nP,2020-01-11,1.3,1\n"
        "P,2020-01-21,2,1\n");
  const Json only =
      result_of("compare r.csv --pilot P --lab-correlation 1 --drift --trials 1000")["points"][0];
  EXPECT_NEAR(at(only, "/references/0/drift/slope"), 0.1, kExact);
  EXPECT_EQ(only["references"][0]["drift"]["epoch"], "2020-01-01");
  EXPECT_NEAR(at(lab(only, "A"), "/results/0/line"), 0.6, kExact);
  EXPECT_NEAR(at(only, "/bilateral/0/d"), -0.1, kExact);

  const Json warm = only_point(R"([comparison]
results = [{ lab = "A", value = 1, u = 1, t = 25, u_t = 0.6 }, { lab = "B", value = 1, u = 1, t = 23 }]
standard.influences = { influence = "t", reference = 23, value = 0.5, u = 0.2 })");
  EXPECT_NEAR(at(lab(warm, "A"), "/results/0/value"), 0, kExact);
  EXPECT_NEAR(at(lab(warm, "A"), "/results/0/u_correction"), 0.5, kExact);
}

TEST_F(Settings, ABiasedLaboratoryGivesThePowerOfTheTest) {
  // Two laboratories fail the test when |N(3/√2, 1)| > 1.96.
  const Json only = evaluated("[comparison]\nsimulated = { labs = 2, bias = 3 }")["points"][0];
  const auto beyond = [](double z) { return std::erfc(z / std::sqrt(2)) / 2; };
  const double shift = 3 / std::sqrt(2);
  EXPECT_NEAR(at(only, "/procedure/p_inconsistent"),
              beyond(1.959964 - shift) + beyond(1.959964 + shift),
              kSigmas * at(only, "/procedure/p_inconsistent_se"));
}

TEST_F(Settings, UnitsAndOrderChangeNothing) {
  std::mt19937 random(7);
  std::vector<std::array<double, 3>> rows;
  rows.reserve(9);
  for (int i = 0; i < 9; ++i) {
    rows.push_back({static_cast<double>(i), static_cast<double>(random() % 1000) / 100,
                    1 + static_cast<double>(random() % 100) / 100});
  }
  const auto evaluate = [&](const std::string& flags, double scale, double shift) {
    std::shuffle(rows.begin(), rows.end(), random);
    std::string table = "lab,value,u\n";
    for (const auto& [i, x, u] : rows) {
      table += fmt::format("L{},{:e},{:e}\n", i, (x + shift) * scale, u * scale);
    }
    write("r.csv", table);
    return result_of("compare r.csv --trials 100 " + flags)["points"][0];
  };
  for (const char* flags : {"--exclude en", "--reference reml", "--reference mean --exclude mad"}) {
    const Json plain = evaluate(flags, 1, 0);
    const Json moved = evaluate(flags, 1e-6, 100);
    for (const Json& own : plain["labs"]) {
      EXPECT_NEAR(at(lab(moved, own["lab"]), "/en"), at(own, "/en"), 1e-6) << flags;
      EXPECT_NEAR(at(lab(moved, own["lab"]), "/doe/u") * 1e6, at(own, "/doe/u"), 1e-6) << flags;
    }
  }
}

TEST_F(Settings, CsvTablesKeepNamesAsText) {
  write("r.csv", "point,lab,value,u\n../up,=1+1,1,3\n../up,B,6,4\n");
  const Ended ended = gumshoe("compare r.csv --trials 1000 --csv out");
  ASSERT_EQ(ended.status, 0) << ended.err;
  EXPECT_TRUE(has(ended.out, {"Degrees of equivalence at ../up", "=1+1"}));
  const auto doe = csv_rows(read("out/doe.csv"));
  ASSERT_EQ(doe.size(), 2U);
  EXPECT_EQ(doe[0][1], "'=1+1");
  EXPECT_NEAR(std::stod(doe[0][2]), -1.8, kExact);
  EXPECT_NEAR(std::stod(doe[0][4]), 3.6, kExact);
  EXPECT_NEAR(std::stod(csv_rows(read("out/references.csv"))[0][2]), 2.8, kExact);
  EXPECT_NEAR(std::stod(csv_rows(read("out/bilateral.csv"))[0][5]), 10, kExact);
  const auto matrix = csv_rows(read("out/bilateral-matrix.csv"));
  EXPECT_NEAR(std::stod(matrix[0][6]), -5, kExact);
  EXPECT_NEAR(std::stod(matrix[1][4]), 5, kExact);
}

TEST_F(Settings, FiveHundredLaboratories) {
  std::string table = "lab,value,u\n";
  for (int i = 0; i < 500; ++i) table += fmt::format("L{},{},1\n", i, i % 2);
  write("r.csv", table);
  ASSERT_EQ(gumshoe("compare r.csv --trials 500 --json r.json").status, 0);
  EXPECT_LT(std::filesystem::file_size(folder / "r.json"), 10'000'000U);
  const Json only = Json::parse(read("r.json"))["points"][0];
  EXPECT_NEAR(at(only, "/labs/499/doe/u"), std::sqrt(1 - 1.0 / 500), kExact);
  EXPECT_TRUE(only["bilateral"].empty());
}

class Links : public Settings {
 protected:
  void SetUp() override {
    Settings::SetUp();
    // A and B read 2 higher in the regional comparison, where C pulls the reference up by 1.
    write("cipm.csv", "lab,value,u\nA,0.5,1\nB,-0.5,1\nX,0,1\n");
    write("regional.csv", "lab,value,u\nA,2.5,1\nB,1.5,1\nC,5,1\n");
  }
};

TEST_F(Links, TheVerbRecoversAKnownOffset) {
  const Json only = result_of(
      "link cipm.csv regional.csv --lab-correlation 0.5 --trials 1e5 --csv out")["points"][0];
  // ℓ = (A + B)/6 − X/3, less the same of the regional results.
  const double u = std::sqrt(2 * (2.0 / 36 + 1.0 / 9) - 2 * 0.5 * 2 / 36);
  EXPECT_NEAR(at(only, "/link/gum/value"), 1, kExact);
  EXPECT_NEAR(at(only, "/link/gum/u"), u, kExact);
  EXPECT_NEAR(at(only, "/link/mc/u"), u, kSigmas * at(only, "/link/mc/se/u"));
  EXPECT_NEAR(at(only, "/references/0/gum/value"), 3, kExact);
  EXPECT_NEAR(at(only, "/references/0/linked/value"), 2, kExact);
  EXPECT_NEAR(at(lab(only, "C"), "/linked_doe/gum/value"), 3, kExact);
  EXPECT_EQ(lab(only, "A")["linking"], true);
  EXPECT_EQ(lab(only, "C")["linking"], false);
  EXPECT_NEAR(std::stod(csv_rows(read("out/linked-doe.csv"))[2][2]), 3, kExact);
  EXPECT_NEAR(std::stod(csv_rows(read("out/link.csv"))[0][1]), 1, kExact);
}

TEST_F(Links, EveryMethodAndSwitch) {
  const std::string both =
      "cipm.results = 'cipm.csv'\nregional = { results = 'regional.csv', pilot = 'A' }\n"
      "[link]\nlab_correlation = 0\n";
  for (const char* method : {"weighted-differences", "through-pilot", "difference-of-means"}) {
    EXPECT_NEAR(at(only_point(both + fmt::format("method = '{}'", method)), "/link/value"), 1,
                kExact);
  }
  EXPECT_EQ(only_point(both + "leave_out = 'A'")["link"]["labs"][0]["lab"], "B");
  EXPECT_NEAR(at(lab(only_point(both + "apply = false"), "C"), "/linked_doe/d"), 2, kExact);
  EXPECT_NEAR(at(lab(only_point(both + "link_uncertainty = false"), "C"), "/linked_doe/u"),
              std::sqrt(2.0 / 3), kExact);
  const Json given = only_point(both + "given = { value = 7, u = 1 }");
  EXPECT_NEAR(at(lab(given, "C"), "/linked_doe/d"), 9, kExact);
  EXPECT_NEAR(at(lab(given, "C"), "/linked_doe/u"), std::sqrt(5.0 / 3), kExact);
  const Json stated = only_point(
      both +
      "differences = [{ lab = 'A', u = 3 }, { lab = 'B', d_cipm = 6, d_regional = 0, u = 4 }]");
  EXPECT_NEAR(at(stated, "/link/value"), 2.8, kExact);
  EXPECT_NEAR(at(stated, "/link/u"), 2.4, kExact);
}

TEST_F(Links, APilotMayBeInOneComparisonOnly) {
  write("regional.csv", read("regional.csv") + "C,5,1\n");
  const Json result = result_of(
      "link cipm.csv regional.csv --pilot C --lab-correlation 1 --linking-labs B --trials 1000");
  EXPECT_EQ(result["points"][0]["link"]["labs"].size(), 1U);
  EXPECT_NEAR(at(result, "/points/0/link/value"), 1, kExact);
}

TEST_F(Settings, ThePathToATableShowsOnlyUnderRun) {
  write("data/r.csv", "lab,value,u\nA,1,1\nB,3,1\nC,-,\n");
  Json near = result_of("compare data/r.csv --trials 1000");
  Json far = result_of("compare " + (folder / "data/r.csv").string() + " --trials 1000");
  EXPECT_TRUE(has(far["warnings"][0], {"r.csv:4", "not measured"}));
  near.erase("run");
  far.erase("run");
  EXPECT_EQ(near, far);
}

TEST_F(Settings, AnAuditFreezesExclusionsAndReportsAFlip) {
  // Eₙ of D is 1.001 as printed, and rounding takes it either side of 1.
  write("r.csv", "lab,value,u\nA,0.000,1.000\nB,0.000,1.000\nC,0.000,1.000\nD,2.4,1.05\n");
  write("s.toml", R"([comparison]
results = "r.csv"
exclude = "en"
[[claims]]
figure = "references.value"
published = 0.000)");
  const Json audit = result_of("check s.toml")["scenarios"][0];
  EXPECT_EQ(audit["flips"][0]["lab"], "D");
  EXPECT_LT(at(audit, "/claims/0/tolerance"), 0.0011);
}

}  // namespace
}  // namespace gumshoe::testing
