#include <fmt/core.h>

#include <numbers>
#include <random>

#include "jobs/read/units/unit.hpp"
#include "tests/jobs/job/model_run.hpp"

namespace gumshoe::testing {
namespace {

std::string converting(const std::string& inputs, const std::string& formula,
                       const std::string& unit, const std::string& rest = "") {
  return fmt::format("units = 'convert'\n[inputs]\n{}\n[model]\ny = {{ formula = '{}'{} }}\n{}",
                     inputs, formula, unit.empty() ? "" : ", unit = '" + unit + "'", rest);
}

std::string stated(const char* name, double value, double u, const std::string& unit) {
  return fmt::format("{} = {{ value = {:.17e}, u = {:.17e}, unit = '{}' }}\n", name, value, u,
                     unit);
}

ModelRun briefly(const std::string& scenario) {
  return ModelRun(scenario, {{"trials", "1e4"}, {"threads", "1"}});
}

bool has_finding(const ModelRun& run, const std::string& code) {
  return run.alarms().find(code) != std::string::npos;
}

TEST(Units, AreReadAsALaboratoryWritesThem) {
  for (const auto& [text, si, scale] : std::vector<std::tuple<std::string, std::string, double>>{
           {"µV", "V", 1e-6},
           {"uV", "V", 1e-6},
           {"kOhm", "Ω", 1e3},
           {"m·s⁻²", "m/s²", 1},
           {"g/cm3", "kg/m³", 1e3},
           {"J/mol·K", "kg m2 s-2 K-1 mol-1", 1},
           {"1/°C", "1/K", 1},
           {"ppm/°F", "1/K", 1.8e-6},
           {"nV/√Hz", "V s^0.5", 1e-9},
           {"Nm", "J", 1},
           {"kWh", "J", 3.6e6},
           {"inH2O", "Pa", 249.08891},
           {"psi", "Pa", 6894.757293},
           {"Meters", "m", 1},
           {"millimetres", "m", 1e-3},
           {"‰", "1", 1e-3},
           {"10⁻⁶", "1", 1e-6},
           {"rpm", "Hz", 1.0 / 60},
           {"mSv", "J/kg", 1e-3},
           {"keV", "J", 1.602176634e-16},
           {"deg", "rad", std::numbers::pi / 180},
           {"mM", "mol/m³", 1},
           {"Δ°F", "K", 5.0 / 9},
           {"µm/(m·K)", "1/K", 1e-6}}) {
    const auto unit = jobs::find_unit(text);
    ASSERT_TRUE(unit) << text;
    EXPECT_EQ(unit->dimension, jobs::read_unit(si).dimension) << text;
    EXPECT_NEAR(unit->scale / scale, 1, 1e-9) << text;
  }
  for (const char* text : {"a", "mph", "gal", "Kg", "m/", "m^", "(m", "m°C", "", "0"})
    EXPECT_FALSE(jobs::find_unit(text)) << text;
}

// The figures were computed by suncal.
TEST(Units, PrefixesAreConverted) {
  const ModelRun run = briefly(converting(
      "P = { value = 83.5, U = 0.085, k = 2, unit = 'kPa' }\n"
      "A = { value = 386, U = 0.1, k = 2, unit = 'cm²' }\n"
      "S = { value = 2.3, U = '25 µm', k = 2, unit = 'cm' }\n"
      "V = { value = 1.419, U = 0.016, k = 2, unit = 'm³' }\nr = { value = 40, u = 0, unit = 'V' }",
      "1.4 * P * A * S / (r * V)", "Pa/V"));
  EXPECT_NEAR(run.of("y", "gum.value"), 1.828468, 5e-7);
  EXPECT_NEAR(run.of("y", "gum.u"), 0.010401, 5e-7);
  EXPECT_EQ(run.of("y", "gum.budget[P].value"), 83.5);
}

TEST(Units, TemperaturesAndTheirDifferencesAreToldApart) {
  for (const std::string t : {"28, U = 0.05, unit = '°C'", "301.15, U = 0.05, unit = 'K'",
                              "82.4, U = 0.09, unit = '°F'", "28, U = '50 mK', unit = '°C'"}) {
    const ModelRun run = briefly(
        converting("R0 = { value = 1, U = 0.0005, k = 2, unit = 'Ω' }\n"
                   "a = { value = 0.0039, U = '1 %', k = 2, unit = '1/°C' }\n"
                   "T0 = { value = 20, U = 0.05, k = 2, unit = '°C' }\nT = { k = 2, value = " +
                       t + " }",
                   "R0 * (1 + a * (T - T0))", "Ω"));
    EXPECT_NEAR(run.of("y", "gum.value"), 1.0312, 1e-12) << t;
    EXPECT_NEAR(run.of("y", "gum.u"), 0.00033137, 5e-9) << t;
    EXPECT_FALSE(has_finding(run, "temperature")) << t;
  }
  const std::string inputs = stated("T", 20, 0.1, "°C") + stated("T2", 30, 0.1, "°C") +
                             stated("K", 300, 0.1, "K") + stated("d", 0.1, 0.01, "°C") +
                             stated("mk", 50, 1, "mK") + stated("R", 8.314, 0, "J/(mol·K)") +
                             stated("c", 4, 0, "J/K") + stated("a", 0.01, 0, "1/°C") +
                             stated("b", 1e-3, 0, "mm/(m·°C²)") + stated("rise", 5, 0.1, "Δ°C");
  for (const auto& [formula, unit, value, doubted] :
       std::vector<std::tuple<std::string, std::string, double, bool>>{
           {"T", "K", 293.15, false},
           {"T", "°F", 68, false},
           {"K", "°C", 26.85, false},
           {"T2 - T", "K", 10, false},
           {"T2 - T", "°F", 18, false},
           {"K - T", "°C", 6.85, false},
           {"T + d", "K", 293.25, false},
           {"T + mk", "°C", 20.05, false},
           {"T - rise", "K", 288.15, false},
           {"(T + T2) / 2", "K", 298.15, false},
           {"0.25 * T + 0.75 * T2", "K", 300.65, false},
           {"mean(T, K)", "°C", 23.425, false},
           {"(T2 + T2 - T - T) / 2", "K", 10, false},
           {"R * T", "J/mol", 8.314 * 293.15, false},
           {"T / 2 * R", "J/mol", 8.314 * 293.15 / 2, false},
           {"R * (T + d)", "J/mol", 8.314 * 293.25, false},
           {"T2 / T", "", 303.15 / 293.15, false},
           {"a * T + (a * T)^2", "", 0.24, false},
           {"c * (T2 - T)", "J", 40, false},
           {"b * T^2", "", 4e-4, false},
           {"c * rise", "J", 20, false},
           {"c * T", "J", 80, true},
           {"a * K", "", 3, true},
           {"R * (T - d)", "J/mol", 8.314 * 293.05, true}}) {
    const ModelRun run = briefly(converting(inputs, formula, unit));
    EXPECT_NEAR(run.of("y", "gum.value"), value, 1e-9) << formula << " in " << unit;
    EXPECT_EQ(has_finding(run, "temperature-ambiguous"), doubted) << formula << " in " << unit;
  }
}

TEST(Units, AnglesRatiosAndRotationsAreConverted) {
  const std::string inputs = stated("L", 100, 0.01, "mm") + stated("a", 30, 0.1, "°") +
                             stated("e", 2, 0.1, "%") + stated("n", 120, 1, "rpm") +
                             stated("V", 1.0002, 1e-4, "V") +
                             stated("dV", 0, 50 / std::sqrt(3.0), "µV");
  using std::numbers::pi;
  for (const auto& [formula, unit, value] :
       std::vector<std::tuple<std::string, std::string, double>>{{"L * sin(a)", "", 50},
                                                                 {"L * (1 + e)", "m", 0.102},
                                                                 {"e", "ppm", 2e4},
                                                                 {"atan(e / e)", "°", 45},
                                                                 {"n", "Hz", 2},
                                                                 {"n", "rad/s", 4 * pi},
                                                                 {"2 * pi * n", "rad/s", 4 * pi},
                                                                 {"L * L", "", 0.01},
                                                                 {"sqrt(L * L)", "cm", 10}}) {
    const ModelRun run = briefly(converting(inputs, formula, unit));
    EXPECT_NEAR(run.of("y", "gum.value"), value, 1e-9) << formula;
    EXPECT_FALSE(has_finding(run, "converted-twice")) << formula;
  }
  const ModelRun sum = briefly(converting(inputs, "V + dV", "", "[events]\nhigh = 'L > 100'"));
  EXPECT_NEAR(sum.of("y", "gum.u"), 104.08e-6, 5e-9);
  EXPECT_EQ(sum.json["outputs"]["y"]["unit"], "V");
  EXPECT_NEAR(sum["events[high].probability"], 0.5, 4 * 0.005);
  for (const auto& [formula, unit] :
       std::vector<std::pair<std::string, std::string>>{{"sin(a * pi/180)", ""},
                                                        {"1 + e/100", ""},
                                                        {"V + dV * 1e-6", "V"},
                                                        {"dV / 1e6 + V", "V"},
                                                        {"100 * (V / V)", "%"},
                                                        {"L / 1000", "m"}}) {
    EXPECT_TRUE(has_finding(briefly(converting(inputs, formula, unit)), "converted-twice"))
        << formula;
  }
}

TEST(Units, WhatDoesNotFitIsRefusedWithItsTerm) {
  const std::string inputs =
      stated("V", 1, 0.1, "V") + stated("L", 2, 0.1, "mm") + stated("T", 20, 1, "°C");
  const auto refusal = [&](const std::string& formula, const std::string& unit = "") {
    return model_refusal(converting(inputs, formula, unit));
  };
  EXPECT_TRUE(has(refusal("2 * (V + 3 * L) / V"), {"model.y", "'(V + 3 * L)'", "in V", "in mm"}));
  EXPECT_TRUE(has(refusal("V * exp(L)"), {"'exp(L)'", "pure number"}));
  EXPECT_TRUE(has(refusal("T + 273.15"), {"273.15 has no unit"}));
  EXPECT_TRUE(has(refusal("V / L", "A"), {"V/m", "its unit, A"}));
  EXPECT_TRUE(has(refusal("L^(V/V)"), {"uncertain exponent"}));
  EXPECT_TRUE(has(refusal("V", "Volz"), {"'Volz' is not known"}));
  EXPECT_TRUE(
      has(model_refusal(converting(stated("t", 1, 1, "a"), "t", "s")), {"inputs.t.unit", "yr"}));
}

// The same draws, in other units, must give the same trials.
TEST(Units, AModelGivesOneResultInAnyUnits) {
  struct Spelling {
    const char* unit;
    double scale;
    double origin = 0;
  };
  const std::vector<std::vector<Spelling>> choices = {
      {{"m³", 1}, {"L", 1e-3}, {"cm^3", 1e-6}, {"ft³", 0.028316846592}},
      {{"K", 1}, {"°C", 1, 273.15}, {"°F", 5.0 / 9, 459.67 * 5 / 9}, {"mK", 1e-3}},
      {{"rad", 1},
       {"°", std::numbers::pi / 180},
       {"mrad", 1e-3},
       {"arcmin", std::numbers::pi / 10800}},
      {{"1", 1}, {"%", 1e-2}, {"ppm", 1e-6}, {"mV/V", 1e-3}},
      {{"Pa", 1}, {"kPa", 1e3}, {"mbar", 100}, {"Torr", 101325.0 / 760}}};
  std::mt19937_64 random(1);
  std::vector<double> in_si;
  for (int round = 0; round < 25; ++round) {
    const auto pick = [&](std::size_t kind) {
      return choices[kind][round == 0 ? 0 : random() % 4];
    };
    const auto input = [&](const char* name, std::size_t kind, double value, double u) {
      const Spelling as = pick(kind);
      return stated(name, (value - as.origin) / as.scale, u / as.scale, as.unit);
    };
    std::string inputs = stated("nR", 8.314, 0, "J/K");
    inputs += input("V", 0, 0.024, 1e-4);
    inputs += input("T", 1, 300, 0.2);
    inputs += input("T0", 1, 290, 0.2);
    inputs += input("phi", 2, 0.3, 0.01);
    inputs += input("e", 3, 0.02, 0.003);
    inputs += input("p0", 4, 5000, 300);
    const Spelling out = pick(4);
    const ModelRun run = briefly(converting(
        inputs, "nR * T / V * (1 + e) * cos(phi) - hypot(p0, p0 * (T - T0) / T0)", out.unit));
    std::size_t i = 0;
    for (const char* path : {"gum.value", "gum.u", "mc.mean", "mc.u"}) {
      if (round == 0) in_si.push_back(run.of("y", path));
      EXPECT_NEAR(run.of("y", path) * out.scale / in_si[i++], 1, 1e-10) << inputs;
    }
  }
  EXPECT_NEAR(in_si[0],
              8.314 * 300 / 0.024 * 1.02 * std::cos(0.3) - 5000 * std::hypot(1, 10.0 / 290), 1e-8);
}

TEST(StatedInputs, GiveTheirStandardUncertainty) {
  const FileTexts files = {{"log.csv", "time,mass (g)\n1,10\n2,30\n3,20\n"}};
  for (const auto& [input, value, u, dof] :
       std::vector<std::tuple<std::string, double, double, double>>{
           {"value = 1.0002, u = '50 µV', unit = 'V'", 1.0002, 50e-6, 0},
           {"value = 2, unit = 'A', distribution = 'rectangular', half_width = '0.01 % + 0.3 mA'",
            2, 5e-4 / std::sqrt(3.0), 0},
           {"value = -4, unit = 'V', u = '±(20 ppm of reading + 5 ppm of 10 V)'", -4, 130e-6, 0},
           {"value = 4, unit = 'V', u = '(3 µV/V + 2 µV) / 2'", 4, 7e-6, 0},
           {"value = 4, unit = 'V', u = 'sqrt((3 mV)^2 + (0.1 %)^2)'", 4, 5e-3, 0},
           {"value = 4, u = '0.5/sqrt(3)'", 4, 0.5 / std::sqrt(3.0), 0},
           {"value = 50, relative_u = '2 %'", 50, 1, 0},
           {"value = 45, unit = '%', u = '2 % of reading'", 45, 0.9, 0},
           {"value = 0, unit = 'µV/V', u = '2 ppm'", 0, 2, 0},
           {"value = 30, unit = '°', u = '36 arcsec'", 30, 0.01, 0},
           {"value = 9, unit = 'drops', u = '2 drops'", 9, 2, 0},
           {"value = 10, U = 0.5, coverage = 0.95, dof = 9", 10, 0.5 / 2.2621572, 9},
           {"value = 10, U = 0.5, coverage = 0.99", 10, 0.5 / 2.5758293, 0},
           {"distribution = 'student', value = 1, sd = 0.1, dof = 5", 1, 0.1 * std::sqrt(0.6), 5},
           {"readings = [10, 30, 20], pooled_s = 25", 20, 25 / std::sqrt(3.0), 0},
           {"readings = [10], pooled_s = 25, dof = 30", 10, 25, 30},
           {"readings = { file = 'log.csv', column = 'mass' }", 20, 10 / std::sqrt(3.0), 2},
           {"readings = { file = 'log.csv', column = 'mass' }, unit = 'kg'", 0.02,
            0.01 / std::sqrt(3.0), 2},
           {"value = 5, components = { a = { U = 6, k = 2 }, b = { u = '80 %' } }", 5, 5, 0},
           {"value = 5, u = 3, unit = 'g', components = { b = { u = 4000, unit = 'mg' } }", 5, 5,
            0},
           {"value = 5, components = { b = { readings = [1, 3] } }", 5, 1, 1}}) {
    const ModelRun run(model_of("x = { " + input + " }", "x"), {{"trials", "1e4"}}, files);
    EXPECT_NEAR(run.of("y", "gum.value"), value, 1e-12) << input;
    EXPECT_NEAR(run.of("y", "gum.u") / u, 1, 1e-7) << input;
    EXPECT_NEAR(run.report.number("outputs[y].gum.dof").value_or(0), dof, 1e-9) << input;
  }
}

TEST(StatedInputs, WhatIsUnclearIsRefusedOrSaid) {
  for (const auto& [input, words] : std::vector<std::pair<std::string, std::string>>{
           {"value = 1, u = '50 µV'", "needs a 'unit'"},
           {"value = 1, u = '5 mA', unit = 'V'", "does not convert"},
           {"value = 1, u = '0,5'", "decimal point"},
           {"value = 1, u = '1 % + 2 digits'", "size of a digit"},
           {"value = 1, u = '1 % of range'", "'range' is not understood"},
           {"value = 1, u = '1 - 2'", "zero or positive"},
           {"value = 0, u = '1 %', unit = 'V'", "value of zero"},
           {"value = 1, unit = 'V'", "uncertainty is missing"},
           {"value = 1, U = 1, coverage = 95", "such as 0.95"},
           {"value = 1, sd = 1, dof = 2", "above 2"},
           {"readings = { file = 'none.csv', column = 'a' }", "none.csv"}}) {
    EXPECT_TRUE(has(model_refusal(model_of("x = { " + input + " }", "x")), {"inputs.x", words}));
  }
  EXPECT_EQ(
      briefly(model_of("x = { value = 45, u = '2 %', unit = '%' }", "x")).report.warnings().size(),
      1);
  EXPECT_NEAR(briefly(model_of("x = { readings = [10, 30, 20], pooled_s = 2 }", "x"))
                  .finding("pooled-s-exceeded")
                  .figures.at("ratio"),
              5, 1e-12);
}

}  // namespace
}  // namespace gumshoe::testing
