// Figures called computed come from a separate calculation by quadrature, with NumPy or SciPy.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "tests/app/program.hpp"
#include "tests/jobs/job/comparison_jobs.hpp"

namespace gumshoe::testing::comparisons::references {
namespace {

using Json = nlohmann::json;
using Six = std::array<double, 6>;

// CCQM-K25, as in scenarios/pcb-28.
const std::string kPcb28 =
    "IRMM,34.30,1.03,60 KRISS,32.90,0.69,4 NARL,34.53,0.83,18 NIST,32.42,0.29,2 "
    "NMIJ,31.90,0.40,13 NRC,35.80,0.38,60";
const std::string kPcb28WithoutDof =
    "IRMM,34.30,1.03, KRISS,32.90,0.69, NARL,34.53,0.83, NIST,32.42,0.29, NMIJ,31.90,0.40, "
    "NRC,35.80,0.38,";

Report report_of(std::string rows, const std::string& settings, const std::string& trials,
                 const std::string& header = "lab,value,u,dof") {
  std::ranges::replace(rows, ' ', '\n');
  return run({Verb::run,
              {"s.toml"},
              {{"trials", trials}},
              {{{"s.toml", "[comparison]\nresults = 't.csv'\n" + settings},
                {"t.csv", header + "\n" + rows + "\n"}}}});
}

Json point_of(const Report& report) {
  return Json::parse(report.json())["points"][0];
}

Json by(const std::string& reference, const std::string& rows, const std::string& settings = "",
        const std::string& trials = "1000") {
  return point_of(report_of(
      rows, fmt::format("procedure = false\nreference = '{}'\n{}", reference, settings), trials));
}

double at(const Json& json, const std::string& pointer) {
  return json.at(Json::json_pointer(pointer)).get<double>();
}

void expect_of_labs(const Json& point, const std::string& pointer, const Six& expected,
                    double tolerance) {
  for (std::size_t i = 0; i < expected.size(); ++i)
    EXPECT_NEAR(at(point["labs"][i], pointer), expected.at(i), tolerance) << pointer << ' ' << i;
}

std::string refusal(const std::string& rows, const std::string& settings,
                    const std::string& header = "lab,value,u,dof") {
  try {
    report_of(rows, settings, "1000", header);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was not refused";
}

// BIPM.RI(II)-K1.Ga-67 (2020), in kBq, from R. Coulon's database of that comparison.
TEST(References, ThePowerModeratedMeanGivesThePublishedFigures) {
  const Json point = by("power-moderated",
                        "NMIJ,115210,430, CIEMAT,117960,1040, LNHB,113825,320, PTB,115510,600, "
                        "NIST10,115110,530, BKFH,115210,600, CMI,118800,1100, NIST,116090,330, "
                        "NMISA,116430,280, NPL,116000,1400,",
                        "leave_out = ['PTB', 'NIST10']");
  EXPECT_NEAR(at(point, "/references/0/value"), 116032.14, 0.005);  // published: 116030(550)
  EXPECT_NEAR(at(point, "/references/0/u"), 545.16, 0.005);
  EXPECT_NEAR(at(point, "/references/0/parameters/s"), 1358.2, 0.05);
  EXPECT_NEAR(at(point, "/references/0/parameters/S"), 1584.0, 0.05);
  const std::array<std::pair<double, double>, 5> published{
      {{-800, 1300}, {1900, 2100}, {-2200, 1200}, {-500, 1600}, {-900, 1500}}};
  for (std::size_t i = 0; i < published.size(); ++i) {
    EXPECT_NEAR(at(point["labs"][i], "/doe/d"), published.at(i).first, 50);
    EXPECT_NEAR(at(point["labs"][i], "/doe/U"), published.at(i).second, 50);
  }
  EXPECT_EQ(point["consistency"]["excess"], "allowed-for");
}

TEST(References, ThePowerModeratedFormulaHoldsBelowThePropagatedVariance) {
  const Json point = by("power-moderated", "A,0,1, B,0,100,");
  // s = 0, α = 1/2, and S² = 2/(1 + 10⁻⁴).
  const double v = std::pow(2 / 1.0001, 0.75);
  const double variance = v / 1.1;
  EXPECT_NEAR(at(point, "/references/0/u"), std::sqrt(variance), 1e-12);
  EXPECT_NEAR(at(point, "/labs/1/doe/u"), std::sqrt((1 - 2 / 11.0) * 1e4 + variance), 1e-9);
  EXPECT_EQ(point["references"][0]["u_from"], "method");
}

TEST(References, BayesGivesTheComputedPosterior) {
  struct Case {
    const char* reference;
    const char* settings;
    Six figures;  // μ, u, the interval, and the mean and median of τ
    Six expanded;
  };
  for (const Case& one : {Case{"bayes",
                               "",
                               {33.6117, 0.7936, 32.0410, 35.2070, 1.684, 1.540},
                               {4.440, 4.302, 4.303, 4.135, 4.065, 4.046}},
                          Case{"bayes-laplace",
                               "",
                               {33.4398, 0.8123, 31.9817, 35.1630, 1.911, 1.695},
                               {5.002, 4.885, 4.887, 4.750, 4.686, 4.671}},
                          Case{"bayes",
                               "mean_prior = 'decision-tree'",
                               {33.6205, 0.5488, 32.5327, 34.7182, 1.601, 1.480},
                               {4.118, 3.962, 3.968, 3.778, 3.704, 3.683}}}) {
    SCOPED_TRACE(std::string(one.reference) + one.settings);
    const Json point = by(one.reference, kPcb28, one.settings);
    const Json& reference = point["references"][0];
    // A unit of the last digit that is given.
    EXPECT_NEAR(at(reference, "/value"), one.figures[0], 1e-4);
    EXPECT_NEAR(at(reference, "/u"), one.figures[1], 1e-4);
    EXPECT_NEAR(at(reference, "/posterior/interval/0"), one.figures[2], 1e-4);
    EXPECT_NEAR(at(reference, "/posterior/interval/1"), one.figures[3], 1e-4);
    EXPECT_NEAR(at(reference, "/posterior/tau_mean"), one.figures[4], 1e-3);
    EXPECT_NEAR(at(point, "/consistency/tau"), one.figures[5], 1e-3);
    expect_of_labs(point, "/doe/U", one.expanded, 1e-3);
    EXPECT_NEAR(at(point, "/labs/5/doe/d"), 35.8 - one.figures[0], 1e-4);
  }
  const Json known = by("bayes", kPcb28WithoutDof)["references"][0];
  EXPECT_NEAR(at(known, "/value"), 33.5897, 1e-4);
  EXPECT_NEAR(at(known, "/u"), 0.7861, 1e-4);
  // NumPy, with μ integrated in closed form at 20 001 values of τ.
  EXPECT_NEAR(at(known, "/posterior/interval/0"), 32.0402, 1e-4);
  EXPECT_NEAR(at(known, "/posterior/interval/1"), 35.1778, 1e-4);
  EXPECT_NEAR(at(known, "/posterior/tau_mean"), 1.689, 1e-3);
}

TEST(References, BayesHoldsForThreeResultsAWildOneAndUnequalUncertainties) {
  // Computed: μ, u, the mean of τ, and U between the first two.
  for (const auto& [rows, computed] :
       {std::pair("A,0,1, B,1,0.5, C,5,2,", std::array{1.316647, 1.566211, 1.573150, 6.628414}),
        {"A,20.1,0.2, B,19.8,0.2, C,20,0.2, D,20.3,0.2, E,200.4,0.2,",
         {56.12, 41.65020, 85.80452, 262.2552}},
        {"A,0,0.001, B,0.01,0.001, C,3,1, D,-1,100,", {0.365050, 0.923110, 0.848865, 3.843725}}}) {
    const Json point = by("bayes", rows);
    const double tolerance = 2e-4 * computed[1];
    EXPECT_NEAR(at(point, "/references/0/value"), computed[0], tolerance) << rows;
    EXPECT_NEAR(at(point, "/references/0/u"), computed[1], tolerance) << rows;
    EXPECT_NEAR(at(point, "/references/0/posterior/tau_mean"), computed[2], tolerance) << rows;
    EXPECT_NEAR(at(point, "/bilateral/0/U"), computed[3], 5 * tolerance) << rows;
  }
}

TEST(References, BayesWithNoRoomForTauIsTheWeightedMean) {
  for (const char* reference : {"bayes", "bayes-laplace"}) {
    const Json point =
        by(reference, "A,0,1, B,1,1, C,2,1, D,9,2,", "tau_prior = 1e-6\nleave_out = ['D']");
    EXPECT_NEAR(at(point, "/references/0/value"), 1, 1e-6);
    EXPECT_NEAR(at(point, "/references/0/U"), 1.959964 / std::sqrt(3), 1e-4);
    EXPECT_NEAR(at(point, "/labs/3/doe/u"), std::sqrt(4 + 1.0 / 3), 1e-4);
  }
}

TEST(References, ThePoolIsTheMixture) {
  const Json point = by("linear-pool", "A,0,1, B,20,2,", "pool_weights = { A = 3 }", "1e5");
  const double variance = 0.75 * (1 + 25) + 0.25 * (4 + 225);
  const Json& reference = point["references"][0];
  EXPECT_NEAR(at(reference, "/value"), 5, 1e-12);
  EXPECT_NEAR(at(reference, "/u"), std::sqrt(variance), 1e-12);
  EXPECT_NEAR(at(point, "/labs/1/doe/u"), std::sqrt(4 + variance), 1e-12);
  EXPECT_NEAR(at(point, "/bilateral/0/u"), std::sqrt(5), 1e-12);
  // 1/30 of A lies below the interval, and 1/10 of B above it.
  EXPECT_NEAR(at(reference, "/mc/interval/0"), -1.83391, 4 * at(reference, "/mc/se/interval/0"));
  EXPECT_NEAR(at(reference, "/mc/interval/1"), 22.56310, 4 * at(reference, "/mc/se/interval/1"));
  EXPECT_EQ(reference["validation"]["verdict"], "not validated");
}

// NIST's t has the standard deviation u, which is the scale u·√((ν − 2)/ν). That needs ν > 2, so
// NIST's own result takes ν = 3 here. The Consensus Builder's manual has 33.6 and [31.4, 36.3].
TEST(References, ThePoolOfPcb28WithEitherScaling) {
  const std::string as_nist =
      "IRMM,34.30,1.012688,60 KRISS,32.90,0.487904,4 NARL,34.53,0.782532,18 "
      "NIST,32.42,0.167432,3 NMIJ,31.90,0.367946,13 NRC,35.80,0.373613,60";
  for (const auto& [rows, low, high] :
       {std::tuple(kPcb28, 31.2934, 36.3095), std::tuple(as_nist, 31.4483, 36.2798)}) {
    const Json reference = by("linear-pool", rows, "bilateral = 'none'", "2e5")["references"][0];
    EXPECT_NEAR(at(reference, "/value"), 33.642, 5e-4);
    EXPECT_NEAR(at(reference, "/mc/interval/0"), low, 4 * at(reference, "/mc/se/interval/0"));
    EXPECT_NEAR(at(reference, "/mc/interval/1"), high, 4 * at(reference, "/mc/se/interval/1"));
  }
}

TEST(References, TheCutOffLimitsTheWeights) {
  const Json reference = by("cutoff-mean", kPcb28)["references"][0];
  EXPECT_NEAR(at(reference, "/parameters/cutoff"), 0.35667, 5e-6);
  EXPECT_NEAR(at(reference, "/value"), 33.4384, 5e-5);
  EXPECT_NEAR(at(reference, "/u"), 0.18730, 5e-6);
  const Json stated = by("cutoff-mean", "A,0,1, B,4,2,",
                         "cutoff = 2\ncorrelations = [{ labs = ['A', 'B'], r = 0.5 }]");
  EXPECT_NEAR(at(stated, "/references/0/value"), 2, 1e-12);
  EXPECT_NEAR(at(stated, "/references/0/u"), std::sqrt(7) / 2, 1e-12);
}

TEST(References, TheWeightedMedianGoesByWeight) {
  const Json scattered = by("weighted-median", kPcb28WithoutDof);
  EXPECT_NEAR(at(scattered, "/references/0/value"), 32.42, 1e-12);
  EXPECT_EQ(scattered["consistency"]["excess"], "unexplained");
  // Far apart, the first two make exactly half: the mean of B and C, with u = 1/√2.
  const Json tied = by("weighted-median", "A,0,1, B,100,1, C,200,1, D,900,1,", "", "2e4");
  EXPECT_NEAR(at(tied, "/references/0/value"), 150, 1e-12);
  EXPECT_NEAR(at(tied, "/references/0/u"), std::sqrt(0.5), 4 * at(tied, "/references/0/mc/se/u"));
  const Report dominated =
      report_of("A,0,1, B,1,0.1, C,3,1,", "reference = 'weighted-median'", "1000");
  EXPECT_NEAR(figure(dominated, "references[0].u"), 0.1, 1e-12);
  EXPECT_TRUE(finding_in(dominated, "is-the-median").text.starts_with("B "));
}

TEST(References, KnappHartungTakesTheLargerUncertaintyWithStudentsFactor) {
  const std::string setting = "reference_uncertainty = 'knapp-hartung'";
  constexpr double kStudentOfTwo = 4.302653;
  const Json close = by("dersimonian-laird", "A,0,1, B,0.1,1, C,0.2,1,", setting);
  EXPECT_NEAR(at(close, "/references/0/u"), 1 / std::sqrt(3), 1e-12);
  EXPECT_NEAR(at(close, "/references/0/U_p"), kStudentOfTwo / std::sqrt(3), 1e-6);
  const Json far = by("weighted-mean", "A,0,1, B,3,1, C,6,1,", setting);
  EXPECT_NEAR(at(far, "/references/0/u"), std::sqrt(3), 1e-12);
  EXPECT_NEAR(at(far, "/labs/0/doe/u"), std::sqrt(1.0 / 3 + 3), 1e-12);
  EXPECT_TRUE(has(report_of("A,0,1, B,3,1, C,6,1,", setting, "1000").text(), {"U at 95 %", "7.5"}));
  // With equal u and a large τ it is Student's interval, which covers exactly.
  const Json simulated =
      point_of(report_of("A,0,1, B,300,1, C,600,1,", "reference = 'reml'\n" + setting, "2e4"));
  const Json& real = simulated["procedure"]["references"][0];
  EXPECT_NEAR(at(real, "/coverage"), 0.95, 4 * at(real, "/coverage_se"));
}

TEST(References, LeavingOneOutShowsWhatTauHides) {
  const Report report =
      report_of(kPcb28, "reference = 'dersimonian-laird'\nleave_one_out = true", "1000");
  expect_of_labs(point_of(report), "/doe_left_out/d",
                 {0.8116, -0.8427, 1.0964, -1.4509, -2.0744, 2.9009}, 5e-5);
  EXPECT_TRUE(finding_in(report, "fails-left-out").text.starts_with("NRC "));
  EXPECT_TRUE(has(report.text(), {"reference of the others"}));
}

TEST(References, EachAlternativeAndEachLeftOutIsWhatThatRunGives) {
  const std::string rows = "A,0,1, B,1,0.8, C,5,1.2, D,2,1,";
  const Json all = by("weighted-mean", rows, "side_by_side = true");
  EXPECT_EQ(all["alternatives"].size(), 12U);
  for (const Json& one : all["alternatives"]) {
    const std::string name = one["reference"];
    SCOPED_TRACE(name);
    const Json own = by(name, rows, "leave_one_out = true");
    const Json without = by(name, rows, "leave_out = ['C']");
    // A median's u is simulated, from 1000 trials in each run.
    const double share = name.ends_with("median") ? 4 * std::sqrt(1e-3) : 1e-12;
    EXPECT_EQ(one["value"], own["references"][0]["value"]);
    EXPECT_NEAR(at(one, "/u") / at(own, "/references/0/u"), 1, share);
    EXPECT_NEAR(at(own, "/labs/2/doe_left_out/d"), at(without, "/labs/2/doe/d"), 1e-12);
    EXPECT_NEAR(at(own, "/labs/2/doe_left_out/U") / at(without, "/labs/2/doe/U"), 1, share);
  }
}

TEST(References, SideBySideHasOneModelOfTheTruth) {
  const Report report = report_of("A,0,1, B,3,1, C,6,1,", "side_by_side = true", "4000");
  const Json point = point_of(report);
  EXPECT_NEAR(at(point, "/side_by_side/tau"), std::sqrt(8), 1e-9);
  for (const Json& one : point["alternatives"]) {
    const double margin = 4 * at(one, "/coverage_se");
    if (one["reference"] == "weighted-mean" || one["reference"] == "cutoff-mean") {
      // The mean scatters three times as far as it claims: P(|z| < 1.96/3).
      EXPECT_NEAR(at(one, "/coverage"), 0.4865, margin);
      EXPECT_EQ(one["discrepant"], Json({"A", "C"}));
    } else if (one["reference"] == "bayes") {
      EXPECT_GT(at(one, "/coverage"), 0.85);
      EXPECT_TRUE(one["discrepant"].empty());
    }
  }
  EXPECT_EQ(finding_in(report, "choice-matters").figures.at("laboratories"), 2);
  EXPECT_EQ(std::ranges::count(report.tables(), "alternatives", &Report::Table::name), 1);
}

TEST(References, TheDecisionTreeAdvises) {
  const Report report = report_of(kPcb28, "", "2e4");
  const Json advice = point_of(report)["advice"];
  EXPECT_EQ(advice["p_symmetry"], 0.9375);  // published: 0.94 and 0.53
  EXPECT_NEAR(at(advice, "/p_gaussian"), 0.5301, 5e-5);
  EXPECT_EQ(advice["reference"], "bayes");
  EXPECT_TRUE(has(finding_in(report, "advice").text, {"--reference bayes"}));

  // The p are SciPy's, and those of trying every sign.
  struct Case {
    std::vector<double> values;
    double u;
    double p_symmetry;
    double p_gaussian;
    Json reference;
  };
  const std::vector<double> tailed{-20, -1, -0.6, -0.3, -0.1, 0, 0.1, 0.3, 0.6, 1, 21};
  for (const Case& one : {Case{{0, 1, 5}, 9, 0.25, 0.363113, "dersimonian-laird"},
                          Case{{0, 1, 2, 4, 9}, 1, 0.1875, 0.333546, "bayes"},
                          Case{tailed, 1, 0.730469, 0.000277626, "bayes-laplace"},
                          Case{tailed, 20, 0.730469, 0.000277626, "weighted-median"},
                          Case{{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 3, 6, 11, 19},
                               1,
                               0.00292969,
                               0.000373702,
                               nullptr}}) {
    std::string rows;
    for (const double value : one.values)
      rows += fmt::format("L{},{:.2f},{}, ", rows.size(), value, one.u);
    const Json found = by("mean", rows, "propagation = false")["advice"];
    EXPECT_NEAR(at(found, "/p_symmetry") / one.p_symmetry, 1, 1e-5);
    EXPECT_NEAR(at(found, "/p_gaussian") / one.p_gaussian, 1, 1e-5);
    EXPECT_EQ(found["reference"], one.reference);
  }
  EXPECT_TRUE(by("mean", "A,0,1, B,1,1,")["advice"].is_null());
}

TEST(References, WhatAnEstimatorCannotServeIsRefusedByName) {
  const std::string three = "A,0,1, B,1,1, C,2,1,";
  const std::string correlated = "\ncorrelations = [{ labs = ['A', 'B'], r = 0.5 }]";
  for (const std::string name : {"bayes", "bayes-laplace", "linear-pool"}) {
    const std::string chosen = "reference = '" + name + "'";
    EXPECT_TRUE(has(refusal(three, chosen + correlated), {name, "'A' and 'B' are correlated"}));
    EXPECT_TRUE(has(refusal(three, chosen + "\nexclude = 'en'"), {name, "'mad'"}));
    EXPECT_TRUE(has(refusal(three, chosen + "\nreference_uncertainty = 'scatter'"), {name}));
    EXPECT_TRUE(has(refusal("A,0,1,x B,1,1,x C,2,1,y D,2,1,y", chosen, "lab,value,u,loop"),
                    {name, "one loop"}));
    const std::string table = "lab,value,u\nA,0,1\nB,1,1\nC,2,1\n";
    EXPECT_THROW(run({Verb::link,
                      {"c.csv", "r.csv"},
                      {{"reference", name}, {"lab-correlation", "0.5"}, {"trials", "1000"}},
                      {{{"c.csv", table}, {"r.csv", table}}}}),
                 InputError);
  }
  EXPECT_TRUE(has(refusal(three, "reference = 'power-moderated'" + correlated), {"independent"}));
  EXPECT_TRUE(has(refusal("A,0,1, B,1,1,", "reference = 'bayes'"), {"at least 3"}));
  EXPECT_TRUE(has(refusal("A,0,1, B,1,1,", "leave_one_out = true"), {"'A' cannot be left out"}));
  EXPECT_TRUE(has(refusal(three, "reference = 'median'\nreference_uncertainty = 'knapp-hartung'"),
                  {"'median'"}));
  EXPECT_TRUE(has(refusal(three, "pool_weights = { D = 2 }"), {"no laboratory 'D'"}));
  EXPECT_TRUE(has(refusal(three, "tau_prior = 0"), {"s.toml:3", "positive"}));
  const Json refused =
      by("mean", three, "side_by_side = true" + correlated)["side_by_side"]["refused"];
  EXPECT_EQ(refused.size(), 4U);
}

}  // namespace
}  // namespace gumshoe::testing::comparisons::references
