#include <fmt/core.h>

#include <numbers>
#include <random>

#include "jobs/kinds/model/diagnosis/series.hpp"
#include "tests/jobs/job/model_run.hpp"

namespace gumshoe::testing {
namespace {

constexpr const char* kStandardNormal = "x = { value = 0, u = 1 }";

std::string phase_model(double imaginary, const std::string& formula = "atan2(im, re)") {
  return model_of(
      fmt::format("re = {{ value = -0.95, u = 0.005 }}\nim = {{ value = {}, u = 0.005 }}",
                  imaginary),
      formula);
}

TEST(ModelFindings, AWrappedPhaseIsNamedWithTheWayRound) {
  for (const double imaginary : {0.004, -0.004, 0.018}) {
    const ModelRun run(phase_model(imaginary), {});
    const Finding cut = run.report.findings().at(0);
    EXPECT_EQ(cut.code, "branch-cut");
    EXPECT_EQ(cut.level, Level::problem);
    const double crossing = std::erfc(std::abs(imaginary) / 0.005 / std::numbers::sqrt2) / 2;
    EXPECT_NEAR(cut.figures.at("probability"), crossing, 4 * std::sqrt(crossing / (1 << 17)));
    EXPECT_NEAR(cut.figures.at("value"), std::atan2(imaginary, -0.95), 1e-12);
    EXPECT_NEAR(cut.figures.at("u"), 0.005 / std::hypot(imaginary, 0.95), 1e-12);
    EXPECT_LT(run["run.trials"], 2e7);
    EXPECT_EQ(run.report.text().find("Report the Monte Carlo"), std::string::npos);
  }
  EXPECT_EQ(ModelRun(phase_model(0.004, "pi + atan2(-im, -re)")).alarms(), "");
  EXPECT_EQ(ModelRun(phase_model(0.004, "sin(atan2(im, re))")).alarms(), "");
}

TEST(ModelFindings, UnsampledDegreesOfFreedomKeepTheWiderInterval) {
  const ModelRun run(model_of("x = { distribution = 'normal', value = 0, u = 1, dof = 3 }", "x"));
  const Finding finding = run.finding("dof-not-sampled");
  EXPECT_NEAR(finding.figures.at("k"), 3.182, 5e-4);
  EXPECT_NEAR(finding.figures.at("k_sampled"), 1.960, 5e-4);
  EXPECT_TRUE(run.certificate().starts_with("y = 0.0 ± 3.2, with k = 3.18"));
}

TEST(ModelFindings, ARareJumpIsACautionBesideAValidatedInterval) {
  const ModelRun run(model_of(std::string(kStandardNormal) +
                                  "\nf = { distribution = 'rectangular', lower = 0, upper = 1 }",
                              "x + if(f < 0.0005, 1000, 0)"),
                     {});
  EXPECT_EQ(run.alarms(), "u-differs");
  EXPECT_NEAR(run.finding("u-differs").figures.at("mc_u"), std::sqrt(1 + 500 * 0.9995),
              4 * run.of("y", "mc.se.u"));
}

TEST(ModelFindings, TwoReadingsEndPromptlyAndRaiseNoAlarm) {
  const ModelRun run(model_of("x = { readings = [10.0, 11.9] }", "x"), {});
  EXPECT_LT(run["run.trials"], 5e7);
  EXPECT_EQ(run.alarms(), "");
  EXPECT_NEAR(run.of("y", "certificate.U"), 0.95 * std::tan(0.475 * std::numbers::pi), 1e-9);
}

TEST(ModelFindings, MissingMomentsAreOneWarningWithTheTrueCause) {
  const ModelRun run(model_of("L0 = { value = 1.4999, u = 0.00006, dof = 3 }\n"
                              "L1 = { value = 1.5021, u = 0.00012, dof = 3 }",
                              "(L1 - L0) / L0", "square = 'L1^2'\nsum = 'L0 + L1'"),
                     {{"trials", "1e6"}});
  ASSERT_EQ(run.report.warnings().size(), 1);
  EXPECT_TRUE(has(run.report.warnings()[0].text, {"ν = 3"}));
  EXPECT_EQ(run.report.warnings()[0].text.find("denominator"), std::string::npos);
}

TEST(ModelFindings, TheGumFiguresSurviveOverflowAndFollowTheInputsShapes) {
  const ModelRun planck(
      model_of("A = { value = 1.8e-6, u = 1.2e-7 }\nkT = { value = 67, u = 1.3 }\n"
               "E = 60000\nbg = { value = 1, u = 0.1 }",
               "bg + A * E^3 / (exp(E/kT) - 1)"));
  EXPECT_DOUBLE_EQ(planck.of("y", "gum.u"), 0.1);
  const ModelRun square(
      model_of("x = { distribution = 'rectangular', value = 0, half_width = 1 }", "x^2"));
  EXPECT_NEAR(square.of("y", "gum.u_second_order"), std::sqrt(4.0 / 45), 1e-12);
}

TEST(ModelFindings, StabilityGoesByTheMonteCarloUWhereTheGumFails) {
  const ModelRun run(
      model_of("a = { value = 0.0001, u = 0.01 }\nb = { value = 0, u = 0.01 }", "atan2(b, a)"),
      {{"digits", "3"}});
  EXPECT_EQ(run.json["run"]["stopped"], "converged");
  EXPECT_LE(2 * run.of("y", "mc.se.mean"), 0.005);
}

// JCGM 102, 9.2.3, and two Gaussian outputs that the GUM takes for one.
TEST(ModelFindings, OutputsThatPassAloneCanFailTogether) {
  const std::string pair = "a = { value = 0, u = 1 }\nb = { value = 0.001, u = 1 }\n";
  const ModelRun flat(model_of(pair + "c = { distribution = 'rectangular', value = 0, u = 1 }",
                               "a + c", "z = 'b + c'"),
                      {{"trials", "1e6"}});
  EXPECT_EQ(flat.json["regions"]["validation"]["verdict"], "not validated");
  EXPECT_NEAR(flat.finding("joint-not-validated").figures.at("gum_k"), 2.45, 0.005);
  EXPECT_NEAR(flat.finding("joint-not-validated").figures.at("mc_k"), 2.38, 0.015);

  const ModelRun sign(model_of(pair, "a", "z = 'if(b > 0, a, -a)'"));
  EXPECT_EQ(sign.alarms(), "joint-not-validated");
  EXPECT_EQ(sign.finding("joint-not-validated").level, Level::problem);
  EXPECT_EQ(ModelRun(model_of(pair, "a", "z = 'a + b'")).finding("joint-validated").level,
            Level::ok);
}

// The printed figures of JCGM 100, H.2.
std::string impedance_model(const std::string& formula, const std::string& matrix) {
  return model_of(
      "R = { value = 127.732, u = 0.071 }\nX = { value = 219.847, u = 0.295 }\n"
      "Z = { value = 254.26, u = 0.236 }",
      formula, "[[correlations]]\ninputs = ['R', 'X', 'Z']\nmatrix = " + matrix);
}

TEST(ModelFindings, AMatrixThatOnlyRoundingSpoilsIsMended) {
  const std::string printed = "[[1, -0.588, -0.485], [-0.588, 1, 0.993], [-0.485, 0.993, 1]]";
  const ModelRun sum(impedance_model("R + X + Z", printed));
  EXPECT_LE(sum.finding("correlations-rounded").figures.at("change"), 0.0005 + 1e-12);
  EXPECT_TRUE(sum.finding("correlations-rounded").subjects.empty());
  EXPECT_EQ(sum.report.warnings().size(), 1);
  EXPECT_NEAR(sum.of("y", "gum.u"), 0.49515, 1e-4);
  EXPECT_EQ(ModelRun(impedance_model("Z - hypot(R, X)", printed))
                .finding("correlations-rounded")
                .subjects,
            std::vector<std::string>{"y"});
  EXPECT_TRUE(has(model_refusal(impedance_model(
                      "R", "[[1, -0.588, -0.485], [-0.588, 1, 0.995], [-0.485, 0.995, 1]]")),
                  {"impossible"}));
  EXPECT_EQ(ModelRun(impedance_model("R + X + Z",
                                     "[[1, 0.2, 0], [0.2, 1, 0], [0, 0, 0.9999999999999999]]"))
                .alarms(),
            "");
}

TEST(ModelFindings, UnitsThatWouldChangeTheResultAreSaid) {
  const std::string angle = model_of(
      "L = { value = 100, u = 0.01, unit = 'mm' }\na = { value = 30, u = 0.1, unit = '°' }",
      "L * sin(a)");
  const ModelRun run(angle);
  EXPECT_NEAR(run.of("y", "gum.value"), 100 * std::sin(30.0), 1e-12);
  EXPECT_EQ(run.report.findings().at(0).code, "units-differ");
  EXPECT_NEAR(run.finding("units-differ").figures.at("factor"), std::numbers::pi / 180, 1e-12);
  EXPECT_EQ(ModelRun(replaced(angle, "sin(a)", "sin(a * pi/180)")).alarms(), "");
  EXPECT_EQ(ModelRun("units = 'labels'\n" + angle).alarms(), "not-validated");

  const std::string volts =
      "V = { value = 1, u = 1e-4, unit = 'V' }\nd = { value = 0, u = 29, unit = 'µV' }";
  EXPECT_EQ(ModelRun(model_of(volts, "V + d")).alarms(), "units-differ");
  EXPECT_EQ(ModelRun(model_of(volts, "V + d / 1e6")).alarms(), "");
  EXPECT_EQ(ModelRun(model_of("T = { value = 20, u = 0.1, unit = '°C' }", "8.314 * T")).alarms(),
            "units-differ");
  EXPECT_EQ(ModelRun(model_of("e = { value = 0, u = 0.5, unit = '%' }", "10 * (1 + e)")).alarms(),
            "units-differ");
}

// The line of JCGM 100, H.3, and the means of H.2.
TEST(ModelFindings, CorrelatedInputsOfOneSampleCanBeDeclaredSo) {
  const std::string line = model_of(
      "a = { value = -0.1712, u = 0.0029, dof = 9 }\nb = { value = 0.00218, u = 0.00067, dof = 9 }",
      "a + 10 * b", "[[correlations]]\ninputs = ['a', 'b']\nr = -0.930\n");
  EXPECT_TRUE(has(ModelRun(line).finding("dof-correlated").text, {"[[simultaneous]]", "ν = 9"}));
  const ModelRun declared(line + "[[simultaneous]]\ninputs = ['a', 'b']", {});
  EXPECT_NEAR(declared.of("y", "gum.dof"), 9, 1e-9);
  EXPECT_EQ(declared.alarms(), "");

  const ModelRun means(model_of(
      "V = { value = 4.999, u = 0.0032, dof = 4 }\nI = { value = 0.019661, u = 9.5e-6, dof = 4 }\n"
      "phi = { value = 1.04446, u = 0.00075, dof = 4 }",
      "V / I * cos(phi)",
      "[[simultaneous]]\ninputs = ['V', 'I', 'phi']\n[[correlations]]\ninputs = ['V', 'I', 'phi']\n"
      "matrix = [[1, -0.36, 0.86], [-0.36, 1, -0.65], [0.86, -0.65, 1]]"));
  EXPECT_NEAR(means.of("y", "gum.dof"), 4, 1e-9);
}

TEST(ModelFindings, ReadingsThatBreakTypeAAreSaid) {
  const auto readings = [](const std::string& list) {
    return ModelRun(model_of("x = { readings = [" + list + "] }", "x"));
  };
  EXPECT_NEAR(readings("25.3, 25.3, 25.3, 25.3").finding("identical-readings").figures.at("u"),
              0.1 / std::sqrt(12.0), 1e-12);
  EXPECT_EQ(readings("10.01, 10.03, 10.02, 100.2, 10.00, 10.02")
                .finding("outlying-reading")
                .figures.at("reading"),
            4);
  // Σ dᵢ·dᵢ₊₁ = 57.75 and Σ dᵢ² = 82.5.
  const ModelRun drift = readings("1, 2, 3, 4, 5, 6, 7, 8, 9, 10");
  EXPECT_NEAR(drift.finding("serial-correlation").figures.at("r"), 0.7, 1e-12);
  EXPECT_TRUE(drift.json["outputs"]["y"]["certificate"]["in_doubt"]);
  EXPECT_EQ(readings("3, 9, 7, 1, 5, 10, 2, 4, 8, 6").alarms(), "");
}

TEST(ModelFindings, ARareEventIsPursuedOrBounded) {
  const ModelRun run(model_of(kStandardNormal, "x", "[events]\nrare = 'x > 3.5'"), {});
  const double p = std::erfc(3.5 / std::numbers::sqrt2) / 2;
  EXPECT_LT(run["events[rare].se"], 0.022 * p);
  EXPECT_NEAR(run["events[rare].probability"], p, 4 * run["events[rare].se"]);
  EXPECT_EQ(run.alarms(), "");
  EXPECT_TRUE(has(run.report.html(), {"Probabilities of events", "x &gt; 3.5"}));

  const ModelRun never(model_of(kStandardNormal, "x", "[events]\nfar = 'x > 7'"));
  EXPECT_NEAR(never.finding("rare-event").figures.at("upper_bound"), -std::log(0.05) / 2e5, 1e-8);
  EXPECT_EQ(never.report.text().find("0.000 "), std::string::npos);
}

TEST(ModelFindings, ASkewTriangleIsToldOfMode) {
  const std::string skew =
      model_of("x = { distribution = 'triangular', lower = 2, value = 3, upper = 10 }", "x");
  EXPECT_TRUE(has(model_refusal(skew), {"mode = 3"}));
  const ModelRun run(replaced(skew, "value", "mode"));
  EXPECT_NEAR(run.of("y", "gum.value"), 5, 1e-12);
  EXPECT_NEAR(run.of("y", "gum.u"), std::sqrt(57.0 / 18), 1e-12);
  EXPECT_NEAR(run.of("y", "mc.interval[1]"), 10 - std::sqrt(1.4),
              4 * run.of("y", "mc.se.interval[1]"));
}

TEST(ModelFindings, TheLevelGoesByTheSizeOfTheGap) {
  const auto gap = [](double u) {
    return ModelRun(
               model_of(fmt::format("r = {{ distribution = 'rectangular', value = 0, u = 9 }}\n"
                                    "x = {{ value = 0, u = {} }}",
                                    u),
                        "r + x"),
               {})
        .finding("not-validated");
  };
  EXPECT_EQ(gap(0).level, Level::problem);
  EXPECT_NEAR(gap(0).figures.at("share"), 1.959964 / (0.95 * std::sqrt(3.0)) - 1, 0.005);
  // The convolution has the half-width 17.98, where the GUM gives 19.55.
  EXPECT_EQ(gap(4.3).level, Level::caution);
  EXPECT_NEAR(gap(4.3).figures.at("share"), 0.087, 0.005);
}

TEST(ModelFindings, AwkwardModelsGetTheConclusionThatFits) {
  const std::string two = "a = { value = 1.02, u = 0.02 }\nb = { value = 1, u = 0.02 }";
  for (const auto& [scenario, alarms] : std::vector<std::pair<std::string, std::string>>{
           {model_of(two, "sqrt(a^2 - b^2)"), "not-finite not-validated"},
           {model_of(two, "max(a - b, 0)"), "not-validated"},
           {model_of(two, "1 / (a - b)"), "not-validated"},
           {model_of(two, "if(a > b, 1, 0)"), "not-validated"},
           {model_of(two, "hypot(a - 1.02, b - 1)"), "no-gum-result"},
           {model_of(two, "median(a, b, 1.01)"), "no-gum-result"},
           {model_of(two, "a"), "unused-input"},
           {model_of(two, "a - b", "[[correlations]]\ninputs = ['a', 'b']\nr = 1"), ""},
           {model_of("f = { value = 429228004229873.0, u = 0.05 }", "sqrt(f * f)"),
            "rounding-error"}}) {
    EXPECT_EQ(ModelRun(scenario).alarms(), alarms) << scenario;
  }
  EXPECT_EQ(ModelRun(model_of(two, "a * b"), {{"max-trials", "1e3"}, {"digits", "4"}})
                .finding("unstable")
                .figures.at("trials"),
            1000);
}

TEST(Certificate, IsRoundedAsTheGumAsks) {
  // JCGM 100, 7.2.4.
  const std::string mass =
      "[inputs]\nm = { value = 100.02147, u = 0.00035, dof = 9 }\n"
      "[model]\ny = { formula = 'm', unit = 'g' }";
  const ModelRun run(mass, {});
  EXPECT_EQ(
      run.certificate(),
      "y = (100.02147 ± 0.00079) g, with k = 2.26 for a coverage probability of 95 % (ν = 9)");
  EXPECT_NEAR(run.of("y", "gum.U_p"), 2.262157 * 0.00035, 1e-9);
  EXPECT_TRUE(has(run.report.text(), {run.certificate()}));
  EXPECT_TRUE(has(run.report.html(), {run.certificate()}));
  // The median of a very skew output keeps its digits.
  EXPECT_TRUE(
      ModelRun(model_of(kStandardNormal, "exp(3 * x)")).certificate().starts_with("y = 1.0"));
}

TEST(Certificate, AFixedKStatesTheCoverageThatItGives) {
  const std::string few = model_of("x = { value = 1.2, u = 0.06, dof = 2 }", "x");
  const ModelRun run(few, {{"trials", "2e5"}, {"certificate-k", "2"}});
  EXPECT_DOUBLE_EQ(run.of("y", "certificate.U"), 0.12);
  EXPECT_NEAR(run.finding("certificate-k").figures.at("coverage"), 2 / std::sqrt(6.0), 1e-9);
  EXPECT_EQ(ModelRun(few + "[run]\ncertificate_k = 2").certificate(), run.certificate());
  EXPECT_TRUE(has(model_refusal(few, {{"certificate-k", "0"}}), {"--certificate-k"}));
}

TEST(ModelFindings, AStoredRunOfReleaseOneGetsThem) {
  const std::filesystem::path frozen =
      std::filesystem::path(environment("GUMSHOE_SOURCE")) / "tests/frozen/version-1";
  Job job{Verb::report, {"samples.h5"}};
  job.files.folder = frozen;
  const Report report = run(job);
  EXPECT_FALSE(report.findings().empty());
  EXPECT_TRUE(has(report.text(), {"For the certificate"}));
}

TEST(FalseAlarms, TheTestsOfReadingsFireAtTheirLevels) {
  constexpr int kSeries = 20'000;
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  for (const std::size_t n : {10, 50}) {
    int serial = 0;
    int outlying = 0;
    std::vector<double> readings(n);
    for (int series = 0; series < kSeries; ++series) {
      for (double& reading : readings) reading = normal(random);
      serial += jobs::serial_correlation(readings) ? 1 : 0;
      outlying += jobs::outlying_reading(readings, 0) ? 1 : 0;
    }
    RecordProperty(fmt::format("serial_{}", n), serial);
    RecordProperty(fmt::format("outlying_{}", n), outlying);
    EXPECT_NEAR(serial, 0.002 * kSeries, 4 * std::sqrt(0.002 * kSeries));
    EXPECT_NEAR(outlying, 0.001 * kSeries, 4 * std::sqrt(0.001 * kSeries));
  }
}

// Each of about ten comparisons fails beyond 3 standard errors plus the tolerance: under 3 % in
// all.
TEST(FalseAlarms, SoundLinearModelsHaveNone) {
  constexpr int kModels = 40;
  int alarmed = 0;
  for (int seed = 1; seed <= kModels; ++seed) {
    const ModelRun run(
        model_of(
            fmt::format("a = {{ value = 5, u = {} }}\nb = {{ value = 1, u = 0.1 }}", seed / 200.0),
            "a + b", "z = 'a - b'"),
        {{"seed", std::to_string(seed)}, {"threads", "1"}});
    alarmed += run.alarms().empty() ? 0 : 1;
  }
  RecordProperty("alarmed", alarmed);
  EXPECT_LE(alarmed, 0.03 * kModels + 2 * std::sqrt(0.03 * kModels));
}

}  // namespace
}  // namespace gumshoe::testing
