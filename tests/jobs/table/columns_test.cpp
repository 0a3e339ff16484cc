// What each column is taken for, and how its cells are read.

#include <limits>

#include "tests/jobs/table/reading.hpp"

namespace gumshoe::testing {
namespace {

using jobs::DateOrder;
using jobs::DecimalMark;

TEST(Uncertainty, EachHeadingGivesTheRightStandardUncertainty) {
  for (const std::string heading :
       {"u", "u_c", "u(x)", "Standard uncertainty", "STANDARD UNCERTAINTY", "Std. Unc.",
        "uncertainty_standard", "combined_standard_uncertainty", "U (k=1)", "Uncertainty (k = 1)",
        "u / ppm"}) {
    EXPECT_EQ(standard_u(results("lab;value;" + heading + "\nA;1.5;0.4\n")), Numbers{0.4})
        << heading;
  }
  for (const std::string heading :
       {"U (k=2)", "U(k=2)", "u (k=2)", "U_k2", "± U (k=2)", "U [K = 2,0]", "Uncertainty (k=2)",
        "Uncertainty (2σ)", "Expanded uncertainty U (k=2, 95 % confidence)", "U / ppm (k=2)"}) {
    EXPECT_EQ(standard_u(results("lab;value;" + heading + "\nA;1.5;0.4\n")), Numbers{0.2})
        << heading;
  }
}

TEST(Uncertainty, WithoutACoverageFactorIsAmbiguous) {
  for (const std::string header :
       {"lab,value,U", "LAB,VALUE,U", "Lab,Value,Uncertainty", "lab,value,unc",
        "lab,value,Expanded uncertainty", "lab,value,U95", "lab,value,u (95 %)"}) {
    const std::string table = header + "\nA,1.5,0.4\n";
    EXPECT_TRUE(says(refusal(table), "t.csv:1: ")) << header;
    EXPECT_TRUE(says(refusal(table), "is ambiguous")) << header;
    EXPECT_TRUE(says(refusal(table), "--k")) << header;
    EXPECT_EQ(standard_u(results(table, {.k = 4})), Numbers{0.1}) << header;
  }
}

TEST(Uncertainty, CaseNeverHalvesOrDoublesItUnnoticed) {
  const jobs::Table capitals = results("LAB,VALUE,U,K\nA,1,0.4,2\n");
  EXPECT_EQ(standard_u(capitals), Numbers{0.2});
  EXPECT_TRUE(says(capitals.warnings, "the header is in capitals"));
  EXPECT_TRUE(says(refusal("lab,value,u,k\nA,1,0.4,2\n"), "Give --column U=3"));
  const jobs::Table idle = results("lab,value,u\nA,1,0.4\n", {.k = 2});
  EXPECT_EQ(standard_u(idle), Numbers{0.4});
  EXPECT_TRUE(says(idle.warnings, "--k (the key 'k') is not applied"));
  EXPECT_EQ(standard_u(results("lab,value,Standard uncertainty,k\nA,1,0.4,2\n")), Numbers{0.4});
}

TEST(Uncertainty, MayDifferInFormFromRowToRow) {
  EXPECT_EQ(standard_u(results(
                "lab,value,u,U,k\nA,1,0.1,,\nB,1,,0.5,2.5\nC,1,0.30,0.60,2\nD,1.00(4),,,\n")),
            (Numbers{0.1, 0.2, 0.3, 0.04}));
}

TEST(Uncertainty, ContradictionsAndGapsAreRefused) {
  EXPECT_TRUE(says(refusal("lab,value,u,U,k\nA,1,0.40,0.40,2\n"), "disagree for k = 2"));
  EXPECT_TRUE(says(refusal("lab,value,U (k=2),k\nA,1,0.4,3\n"), "k is 3 here"));
  EXPECT_TRUE(says(refusal("lab,value,U (k=2)\nA,1,0.4\n", {.k = 3}), "conflicts with --k"));
  EXPECT_TRUE(says(refusal("lab,value,Standard uncertainty (k=2)\nA,1,1\n"), "contradicts itself"));
  EXPECT_TRUE(says(refusal("lab,value,U,k\nA,1,0.4,2\nB,1,0.4,\n"), "t.csv:3: U is 0.4, but k"));
  EXPECT_TRUE(says(refusal("lab,value,U/k,k\nA,1,0.4,2\n"), "is a quotient"));
  EXPECT_TRUE(says(refusal("lab,value,u\nA,1,-\n"), "'A' has a value but no uncertainty"));
  EXPECT_TRUE(says(refusal("lab,value,u\nA,1,0\n"), "must be positive"));
  EXPECT_TRUE(says(refusal("lab,value,u\nA,1,-2\n"), "u of 'A' is -2"));
  EXPECT_TRUE(says(refusal("lab,value,U,k\nA,1,2,0\n"), "k of 'A' is 0"));
  EXPECT_TRUE(says(refusal("lab,value\nA,1\n"), "no column of uncertainties"));
}

TEST(Uncertainty, InTheConciseForm) {
  const jobs::Table table =
      results("lab,value\nA,12.345(67)\nB,1.2345(67)e-3\nC,12.3(1.2)\nD,120(5)\n");
  EXPECT_EQ(numbers(table, "value"), (Numbers{12.345, 1.2345e-3, 12.3, 120}));
  EXPECT_EQ(standard_u(table), (Numbers{0.067, 6.7e-6, 1.2, 5}));
  EXPECT_EQ(standard_u(results("lab\tvalue\nA\t12,345(67)\n")), Numbers{0.067});
  EXPECT_EQ(standard_u(results("lab\tvalue\nA\t12.345(67)\n")), Numbers{0.067});
  EXPECT_TRUE(says(refusal("lab,value,u\nA,12.345(67),0.2\n"), "in brackets, but u is 0.2"));
  for (const std::string heading : {"Result (k=2)", "Value (U)", "value (95 %)"}) {
    EXPECT_TRUE(says(refusal("lab," + heading + "\nA,12.345(67)\n"), "an expanded one")) << heading;
  }
  EXPECT_TRUE(says(refusal("lab,value\nA,12.345(67)\n", {.k = 2}), "an expanded one"));
}

TEST(Units, AreConvertedOnlyWhereThatIsCertain) {
  const jobs::Table table = results("lab,value / V,u / mV\nA,10.00002,0.07\n");
  EXPECT_EQ(standard_u(table), Numbers{0.00007});
  EXPECT_EQ(table.unit, "V");
  EXPECT_EQ(standard_u(results("lab,value,U\n,kΩ,Ω (k=2)\nA,1.5,4\n", {})), Numbers{0.002});
  EXPECT_EQ(standard_u(results("lab,value (ppm),u (µV/V)\nA,1.5,4\n")), Numbers{4});
  EXPECT_TRUE(says(results("lab,value,u / ppm\nA,1.5,0.4\n").warnings, "state no unit"));
  EXPECT_TRUE(says(refusal("lab,value / V,u / mA\nA,10.1,0.4\n"), "not in the unit of the values"));
  EXPECT_TRUE(says(refusal("lab,value,u / ppm\nA,10.0000123,0.4\n"), "may be relative"));
  EXPECT_TRUE(says(refusal("lab,value,u (%)\nA,10.1,0.4\n"), "may be relative"));
  EXPECT_EQ(standard_u(results("lab,value,u (rel.)\nA,-8,0.25\n")), Numbers{2});
  EXPECT_TRUE(says(refusal("lab,value,u,unit\nA,1,1,V\nB,1,1,mA\n"), "'mA' here and 'V' above"));
  EXPECT_TRUE(says(refusal("lab,value / mV,u,unit\nA,1.5,0.4,V\n"), "'mV' in the header"));
}

TEST(Headings, TheNotesSayWhichColumnWasReadAsWhat) {
  EXPECT_EQ(
      results("NMI,Result,U (k=2),Remarks\nA,1,2,late\n").notes,
      Texts{"'NMI' as lab, 'Result' as value, 'U (k=2)' as U with k = 2; not used: 'Remarks'"});
}

TEST(Headings, ThatAreMissingDoubledOrMisspeltAreNamed) {
  EXPECT_TRUE(says(refusal("lab,valeu,u\nA,1,1\n"), "Is 'valeu' misspelt?"));
  EXPECT_TRUE(says(refusal("lab,value,Value,u\nA,1,2,1\n"), "could both be value"));
  EXPECT_TRUE(says(refusal("LAB,VALUE,U,U,K\nA,1,1,2,2\n"), "could both be U"));
  EXPECT_TRUE(says(refusal("A,1,1\nB,2,1\n"), "--column value=2 --column u=3"));
  EXPECT_TRUE(says(results("lab,value,u,inclde\nA,1,1,no\n").warnings, "Did you mean 'include'?"));
  EXPECT_EQ(numbers(results("lab,value,u,excluded\nA,1,1,yes\nB,1,1,\n"), "include"),
            (Numbers{0, 1}));
  EXPECT_EQ(texts(results("Country,NMI,value,u\nDE,PTB,1,1\n"), "lab"), Texts{"PTB"});
}

double value_of(const std::string& text, const jobs::TableOptions& options = {}) {
  return numbers(results("lab\tvalue\tu\nA\t" + text + "\t1\n", options), "value").at(0);
}

TEST(Figures, AreReadAsTheyArePrinted) {
  const std::vector<std::pair<std::string, double>> cases{{"1.2E-06", 1.2e-6},
                                                          {"1,2E-06", 1.2e-6},
                                                          {"1,234e3", 1234},
                                                          {"−1.5", -1.5},
                                                          {"–1.5", -1.5},
                                                          {"+.5", 0.5},
                                                          {"－１０．２", -10.2},
                                                          {"5.", 5},
                                                          {"1.2 × 10⁻⁶", 1.2e-6},
                                                          {"1.2x10^3", 1200},
                                                          {"0,123", 0.123},
                                                          {"1234,567", 1234.567},
                                                          {"1,234.5", 1234.5},
                                                          {"1.234,5", 1234.5},
                                                          {"1'234.5", 1234.5},
                                                          {"1\u202F234,5", 1234.5},
                                                          {"10.000 012 5", 10.0000125},
                                                          {"1,234,567", 1234567}};
  for (const auto& [text, value] : cases) EXPECT_EQ(value_of(text), value) << text;
}

TEST(Figures, ThatAreMistypedAreRefused) {
  for (const std::string text : {"1.2.3", "1 2", "1,23,4", "O.5", "1.5 mX", "5%", "±1.5", "10³",
                                 "(1.5)", "0x10", "nan", "1e999", "1e", "#DIV/0!", "inf"}) {
    EXPECT_TRUE(says(refusal("lab\tvalue\tu\nA\t" + text + "\t1\n"), "t.csv:2: value of 'A' is"))
        << text;
  }
}

TEST(DecimalMark, IsDecidedByTheWholeTable) {
  EXPECT_EQ(numbers(results("lab\tvalue\tu\nA\t1,234\t0,5\n"), "value"), Numbers{1.234});
  EXPECT_EQ(numbers(results("lab;value;u\nA;1.234;0.5\n"), "value"), Numbers{1.234});
  EXPECT_EQ(numbers(results("lab;value;u\nA;1,234;1,005\n"), "value"), Numbers{1.234});
  EXPECT_EQ(numbers(results("lab;value;u\nA;1.234;1\nB;1.233,5;1\n"), "value"),
            (Numbers{1234, 1233.5}));
  EXPECT_TRUE(says(refusal("lab;value;u\nA;1.5;1\nB;2,5;1\n"), "has a decimal point. Correct it"));
}

TEST(DecimalMark, ThatMaySeparateThousandsNeedsTheSetting) {
  for (const char* table : {"lab\tvalue\tu\nA\t1,234\t1\n", "lab,value,u\nA,\"1,234\",0.5\n",
                            "lab;value;u\nA;1.234;0,5\n", "lab;value;u\nA;1.234;2\n"}) {
    EXPECT_TRUE(says(refusal(table), "--decimal point or --decimal comma")) << table;
  }
  EXPECT_EQ(value_of("1,234", {.decimal = DecimalMark::point}), 1234);
  EXPECT_EQ(value_of("1,234", {.decimal = DecimalMark::comma}), 1.234);
  EXPECT_TRUE(
      says(refusal("lab;value;u\nA;1,5;1\n", {.decimal = DecimalMark::point}), "that --decimal"));
}

TEST(DegreesOfFreedom, MayBeInfiniteOrLeftOut) {
  const jobs::Table table =
      results("lab,value,u,dof\nA,1,1,inf\nB,1,1,∞\nC,1,1,Inf\nD,1,1,4.5\nE,1,1,\n");
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  EXPECT_EQ(numbers(table, "dof"), (Numbers{kInfinity, kInfinity, kInfinity, 4.5, 0}));
  EXPECT_TRUE(table.cell(table.rows[4], "dof").empty);
  EXPECT_TRUE(says(refusal("lab,value,u,dof\nA,1,1,0\n"), "must be positive"));
}

TEST(Include, IsYesOrNo) {
  EXPECT_EQ(numbers(results("lab,value,u,include\nA,1,1,Yes\nB,1,1,FALSE\nC,1,1,1\nD,1,1,n\n"),
                    "include"),
            (Numbers{1, 0, 1, 0}));
  EXPECT_TRUE(says(refusal("lab,value,u,include\nA,1,1,x\n"), "must be yes or no"));
  EXPECT_TRUE(
      says(refusal("lab,value,u,include\nA,1,1,yes\nB,1,1,\n"), "t.csv:3: include is blank"));
}

std::string with_dates(const Texts& dates) {
  std::string table = "lab;value;u;date\n";
  for (const std::string& date : dates) table += "A;1;1;" + date + "\n";
  return table;
}

Numbers days(const Texts& dates, DateOrder order = DateOrder::detect) {
  return numbers(results(with_dates(dates), {.date_order = order, .dates_matter = true}), "date");
}

constexpr double kNewYear2019 = 49 * 365 + 12;  // twelve leap days since 1970
constexpr double kFirstOfFebruary = kNewYear2019 + 31;

TEST(Dates, InEveryUnambiguousForm) {
  for (const char* date : {"2019-02-01", "2019/2/1", "20190201", "1 Feb 2019", "01-FEB-19",
                           "February 1st, 2019", "1. Februar 2019", "1 février 2019",
                           "2019年2月1日", "43497", "2019-02-01T01:00:00+01:00"}) {
    EXPECT_EQ(days({date}), Numbers{kFirstOfFebruary}) << date;
  }
  EXPECT_EQ(days({"2019-02-01 6:00 PM", "43497,5"}),
            (Numbers{kFirstOfFebruary + 0.75, kFirstOfFebruary + 0.5}));
}

TEST(Dates, AreOrderedByTheWholeColumn) {
  EXPECT_EQ(days({"01/02/2019", "13/02/2019"}), (Numbers{kFirstOfFebruary, kFirstOfFebruary + 12}));
  EXPECT_EQ(days({"01/02/2019", "02/13/2019"}), (Numbers{kNewYear2019 + 1, kFirstOfFebruary + 12}));
  EXPECT_EQ(days({"01/02/2019"}, DateOrder::day_first), Numbers{kFirstOfFebruary});
  EXPECT_EQ(days({"01/02/2019"}, DateOrder::month_first), Numbers{kNewYear2019 + 1});
}

TEST(Dates, InDoubtAreRefusedOnlyIfTheyMatter) {
  const auto refused = [](const Texts& dates) {
    return refusal(with_dates(dates), {.dates_matter = true});
  };
  EXPECT_TRUE(says(refused({"01/02/2019", "03/04/2019"}), "--dates day-first"));
  EXPECT_TRUE(says(refused({"13/02/2019", "02/13/2019"}), "the month first on line 3"));
  EXPECT_TRUE(says(refused({"19-01-30"}), "the year, the day or the month first"));
  for (const char* date : {"2019-02-30", "2019", "spring 2019", "58515"}) {
    EXPECT_TRUE(says(refused({date}), "cannot be read")) << date;
  }
  const jobs::Table table = results(with_dates({"01/02/2019"}));
  EXPECT_TRUE(table.cell(table.rows.at(0), "date").empty);
  EXPECT_TRUE(says(table.warnings, "no result depends on them"));
}

}  // namespace
}  // namespace gumshoe::testing
