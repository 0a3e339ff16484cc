// The command gives one result, however its files were saved.

#include <cmath>

#include "tests/app/program.hpp"
#include "tests/jobs/table/savings/savings.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace gumshoe::testing {
namespace {

class Forms : public Program {
 protected:
  /// The result without `run`, which also holds the notes on the reading.
  [[nodiscard]] Json figures_of(const std::string& arguments) const {
    Json result = result_of(arguments + " --trials 1000 --threads 1");
    result.erase("run");
    return result;
  }

  static ::testing::AssertionResult same(const Json& expected, const Json& found) {
    if (expected == found) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << Json::diff(expected, found).dump().substr(0, 1000);
  }
};

constexpr const char* kK5 = "scenarios/euramet-em-k5/results.csv";
constexpr const char* kK5Flags = " --pilot PTB --lab-correlation 0.8 --exclude en --bilateral none";

// JCGM 101, 9.3.
constexpr const char* kMass = R"(title = "Étalonnage, ±1 µg"
outputs = ["δm"]

[inputs]
m_ref = { value = 100000.0, u = 0.050, unit = "mg" }  # étalon
δm_ref = { value = 1.234, u = 0.020 }
"ρ_air" = { distribution = "rectangular", value = 1.2, half_width = 0.1 }
ρ_w = { distribution = "rectangular", lower = 7000, upper = 9000 }

[model]
δm = """
(m_ref + δm_ref) * (1 + (ρ_air - 1.2) * (1/ρ_w - 1/8000))
  - 100000"""
)";

TEST_F(Forms, OfAModelScenario) {
  write("clean.toml", kMass);
  const Json clean = figures_of("run clean.toml");
  EXPECT_NEAR(clean["outputs"]["δm"]["gum"]["u"].get<double>(), std::hypot(0.050, 0.020), 1e-12);
  for (const jobs::SourceFile& file : text_savings(kMass, ".toml")) {
    write(file.name, file.bytes);
    EXPECT_TRUE(same(clean, figures_of("run " + file.name))) << file.name;
  }
}

// The readers' tests compare every row of every form. One point, with a drift so that the dates
// count, shows that nothing else reaches the result.
TEST_F(Forms, OfTheK5Table) {
  const std::string flags = std::string(kK5Flags) + " --drift --points '240V 0lag'";
  const Json clean = figures_of(std::string("compare ") + kK5 + flags);
  ASSERT_EQ(clean["points"].size(), 1);
  for (const jobs::SourceFile& file : k5_savings()) {
    write(file.name, file.bytes);
    Json result = figures_of("compare " + file.name + flags);
    if (file.name == "capitals.csv") {
      EXPECT_TRUE(has(result["warnings"].dump(), {"the header is in capitals"}));
      result["warnings"] = clean["warnings"];
    }
    if (file.name == "units.csv" || file.name == "windows-1252.csv") {
      EXPECT_EQ(result["unit"], "µW/VA");
      result["unit"] = clean["unit"];
    }
    EXPECT_TRUE(same(clean, result)) << file.name;
  }
}

TEST_F(Forms, OfAllTenPointsOfK5) {
  const Json clean = figures_of(std::string("compare ") + kK5 + kK5Flags);
  ASSERT_EQ(clean["points"].size(), 10);
  const jobs::SourceFile file = k5_savings().back();
  write(file.name, file.bytes);
  EXPECT_TRUE(same(clean, figures_of("compare " + file.name + kK5Flags)));
}

TEST_F(Forms, ThatAreAmbiguousAreSettledByFlags) {
  const auto reference = [&](const std::string& arguments) {
    return figures_of("compare " + arguments)["points"][0]["references"][0]["gum"];
  };
  write("a.tsv", "lab\tvalue\tUncertainty\nA\t1,000\t2\nB\t3,000\t2\n");
  expect_refusal("compare a.tsv --k 2", {"a.tsv:2", "--decimal"});
  expect_refusal("compare a.tsv --decimal comma", {"a.tsv:1", "ambiguous", "--k"});
  const Json comma = reference("a.tsv --decimal comma --k 2");
  EXPECT_NEAR(comma["value"].get<double>(), 2, 1e-12);
  EXPECT_NEAR(comma["u"].get<double>(), std::sqrt(0.5), 1e-12);
  EXPECT_NEAR(reference("a.tsv --decimal point --k 2")["value"].get<double>(), 2000, 1e-9);

  const auto sheet = [](const char* name, const char* value) {
    return Sheet{name, sheet_data({{"lab", "value", "u"}, {"A", "1", "1"}, {"B", value, "1"}})};
  };
  write("b.xlsx", zipped(workbook_parts({sheet("Draft", "3"), sheet("Final", "5")})));
  expect_refusal("compare b.xlsx", {"--sheet"});
  EXPECT_NEAR(reference("b.xlsx --sheet Final")["value"].get<double>(), 3, 1e-12);
}

TEST_F(Forms, OfDatesAreAskedForOnlyWhenADriftNeedsThem) {
  const auto table = [](const std::string& a, const std::string& b, const std::string& c) {
    return "lab,value,u,date\nP,1,1," + a + "\nA,2,1," + b + "\nP,2,1," + b + "\nB,3,1," + c +
           "\nP,4,1," + c + "\n";
  };
  write("iso.csv", table("2019-02-01", "2019-03-09", "2019-07-10"));
  write("open.csv", table("01/02/2019", "09/03/2019", "10/07/2019"));
  const std::string flags = " --pilot P --lab-correlation 0.5";
  EXPECT_EQ(gumshoe("compare open.csv --trials 1000" + flags).status, 0);
  expect_refusal("compare open.csv --drift" + flags, {"open.csv:2", "--dates"});
  EXPECT_EQ(figures_of("compare open.csv --drift --dates day-first" + flags),
            figures_of("compare iso.csv --drift" + flags));
}

}  // namespace
}  // namespace gumshoe::testing
