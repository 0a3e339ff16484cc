// Every cell is accounted for: it is understood, shown to be harmless, refused or quoted. The data
// are invented.

#include <fmt/core.h>

#include <cmath>
#include <random>
#include <sstream>

#include "jobs/read/table/view.hpp"
#include "tests/jobs/table/reading.hpp"

namespace gumshoe::testing {
namespace {

const Texts kFourLabs{"North", "East", "South", "West"};
const Numbers kFourValues{10.21, 10.12, 10.33, 10.05};
const Numbers kFourU{0.04, 0.05, 0.03, 0.06};

// The four results under `header`, with `factor` times u, and a further column if one is given.
std::string four(const std::string& header, double factor = 1, const Texts& further = {}) {
  std::ostringstream table;
  table << header << '\n';
  for (std::size_t i = 0; i < kFourLabs.size(); ++i) {
    table << kFourLabs[i] << ',' << kFourValues[i] << ',' << factor * kFourU[i];
    table << (further.empty() ? "" : "," + further[i]) << '\n';
  }
  return table.str();
}

std::string four_relative(const std::string& header, double factor) {
  std::ostringstream table;
  table << header << '\n';
  for (std::size_t i = 0; i < kFourLabs.size(); ++i) {
    table << kFourLabs[i] << ',' << kFourValues[i] << ',' << factor * kFourU[i] / kFourValues[i]
          << '\n';
  }
  return table.str();
}

// Within the six digits that the tables are written with.
::testing::AssertionResult has_the_four(const jobs::Table& table) {
  if (texts(table, "lab") != kFourLabs || numbers(table, "value") != kFourValues) {
    return ::testing::AssertionFailure() << "other laboratories or values: " << table.notes[0];
  }
  const Numbers u = standard_u(table);
  for (std::size_t i = 0; i < u.size(); ++i) {
    if (std::abs(u[i] / kFourU[i] - 1) > 1e-5)
      return ::testing::AssertionFailure() << "u is " << u[i];
  }
  return ::testing::AssertionSuccess();
}

void expect_quietly_the_four(const std::string& text, const jobs::TableOptions& options = {}) {
  SCOPED_TRACE(text);
  const jobs::Table table = results(text, options);
  EXPECT_TRUE(has_the_four(table));
  for (const Warning& warning : table.warnings) ADD_FAILURE() << warning.text;
}

::testing::AssertionResult warns(const std::string& text, const std::string& part) {
  return says(results(text).warnings, part);
}

TEST(Accounting, ReadsWhatTheHeaderSaysInAnyOfItsRows) {
  for (const char* header :
       {"Lab,Value,u\nUnit,V,mV", "Lab,Value,Standard uncertainty\n,m,u\n,g,mg",
        "Lab,Value,u\n#,°C,mK", ",kg/m³,g/m³\nLab,x,u", "Lab,Value (В),u (мВ)",
        ",Mass / g,Standard uncertainty / mg\nLab,x,u", "Lab,Value (mg/kg),u (µg/kg)",
        "Lab,R / Ω,10^3 u / Ω"}) {
    expect_quietly_the_four(four(header, 1000));
  }
  for (const char* header :
       {",Result,Expanded uncertainty (k=2)\nLab,x,u",
        "Laboratory,Measured,Expanded\n,value,uncertainty (k=2)", "Lab,Value,u (2s)",
        "Lab,Value,u (coverage factor 2)", "Coverage factor,2\nLab,Value,U"}) {
    expect_quietly_the_four(four(header, 2));
  }
  expect_quietly_the_four(four("Laboratory,Result,Standard uncertainty\ni,x_i,u_i"));
  expect_quietly_the_four(four("Laboratory,Result,u\n1,2,3"));
  expect_quietly_the_four(four("Laboratoř,Hodnota,u"));
}

TEST(Accounting, MultipliesRelativeUncertaintiesByTheirValues) {
  for (const char* header :
       {"Lab,Value,u(x)/x", "Lab,Value (V),u(y)/|y|", "Lab,R,u(R)/R", "Lab,Value,u_rel"}) {
    expect_quietly_the_four(four_relative(header, 1));
  }
  for (const char* header :
       {"Lab,Value (V),u / ppm", "Lab,R / Ω,10^6 u(R)/R", "Lab,Value (V),u (parts in 10^6)"}) {
    expect_quietly_the_four(four_relative(header, 1e6));
  }
  expect_quietly_the_four(four_relative(",,Relative (%)\nLab,Value,U (k=2)", 200));
  const std::string doubtful = four_relative("Lab,Value (cmol/mol),u (%)", 100);
  EXPECT_TRUE(says(refusal(doubtful), "--column u_rel=3"));
  expect_quietly_the_four(doubtful, {.named = {{"u_rel", "3"}}});
}

TEST(Accounting, LetsTheScatterDecideAUnitAndSaysSo) {
  for (const std::string& text :
       {four("Lab,Value,u (mV)", 1000), four_relative("Lab,Value,u / ppm", 1e6),
        four("LAB,VALUE (V),STANDARD UNCERTAINTY (MV)", 1000)}) {
    EXPECT_TRUE(has_the_four(results(text))) << text;
    EXPECT_TRUE(warns(text, "only that suits their scatter")) << text;
  }
  EXPECT_TRUE(warns(four("Lab,Value,u", 1000), "the values scatter by 0.12"));
  EXPECT_TRUE(warns(four("Lab,Value,u", 0.001), "the values scatter by"));
  expect_quietly_the_four(four("Lab,Value (V),u", 1000), {.named = {{"u/mV", "u"}}});
  expect_quietly_the_four(four("Lab,Value,u (mV)", 1000), {.unit = "V"});
}

TEST(Accounting, ConvertsUnitsThatDifferFromRowToRow) {
  expect_quietly_the_four(
      "Labor,Wert,u,Einheit\nNorth,10.21,0.04,V\nEast,10.12,0.05,V\nSouth,10.33,0.03,V\nWest,10050,"
      "60,mV\n");
  expect_quietly_the_four(
      "Lab,Value,,u,\nNorth,10.21,V,40,mV\nEast,10.12,V,50,mV\nSouth,10.33,V,30,mV\nWest,10.05,V,"
      "60,mV\n");
  EXPECT_TRUE(says(refusal("lab,value,u\nA,20 °C,1\nB,293 K,1\n"), "does not convert"));
  const jobs::Table budget = jobs::read_table(
      {"b.csv", "lab,u / mV\nA,40\n"}, {{"lab", jobs::ColumnType::name}, {"u"}}, {.unit = "V"});
  EXPECT_EQ(standard_u(budget), Numbers{0.04});
}

TEST(Accounting, QuotesWordsThatItDoesNotKnow) {
  EXPECT_TRUE(warns(four("Lab,Value,u (laajennettu)", 2), "'laajennettu'"));
  EXPECT_TRUE(warns(four("Lab,Value,Suhteellinen u"), "'Suhteellinen'"));
  EXPECT_TRUE(
      warns(four("lab,value,u,Vapausasteet", 1, {"4", "5", "9", "12"}), "the numbers '4', '5'"));
  EXPECT_TRUE(warns(four("lab,value,u,Mukana", 1, {"on", "on", "on", "ei"}), "only 'on', 'ei'"));
  EXPECT_TRUE(warns(four("lab,value,u,", 1, {"", "", "", "*"}), "--column exclude=4"));
  EXPECT_TRUE(
      warns("Lab,Sarja,Value,u\nA,S1,10.2,0.1\nB,S1,10.1,0.1\nC,S2,20.3,0.1\nD,S2,20.1,0.1\n",
            "--column loop=2"));
  EXPECT_TRUE(says(refusal(four("Lab,Value,u²")), "may be a variance"));
  EXPECT_TRUE(has_the_four(results(four("Laboratorio,Tulos,Epävarmuus (k=2)", 2))));
}

TEST(Accounting, QuotesTitlesFootnotesAndRemarksThatMatter) {
  for (const std::string note :
       {"Note: uncertainties are expanded (k = 2)", "* Epävarmuudet (95 %)", "* uncertainties in %",
        "* West was withdrawn", "* values x 1000", "* uncertainties in parts per thousand",
        "* uncertainties in percent of the value", "* with a coverage factor of two",
        "* Kattavuuskerroin 2", "* Kerroin: 1000", "* degrees of freedom: 4",
        "* uncertainties are half-widths", "* North and East are correlated",
        "* Uncertainties in units of the last digit", "* Niepewności rozszerzone",
        "* 不确定度为扩展不确定度"}) {
    EXPECT_TRUE(warns(four("Lab,Value,u") + note, "'" + note + "' is not acted on")) << note;
    EXPECT_TRUE(warns(four(note + "\nLab,Value,u"), "'" + note + "' is not acted on")) << note;
  }
  EXPECT_TRUE(warns(four("Lab,Value,u¹") + "1) kaksinkertainen\n", "belongs to the column 'u¹'"));
  EXPECT_TRUE(warns(four("lab,value,u,Remarks", 1, {"", "k=2", "", ""}), "remark of 'East'"));
  EXPECT_TRUE(
      warns(four("lab,value,u,Remarks", 1, {"", "", "", "not in KCRV"}), "--leave-out 'West'"));
  for (const std::string remark :
       {"corrected value: 10.25", "corrected value: 2019", "value to be divided by 1000",
        "u in per cent", "do not use", "relative"})
    EXPECT_TRUE(warns(four("lab,value,u,Remarks", 1, {"", "", "", remark}), remark));
  EXPECT_TRUE(warns(four("lab,value,u,Weight", 1, {"1", "1", "1", "0"}), "--column include=4"));
  EXPECT_TRUE(warns(four("lab,value,u,Distribution", 1, {"normal", "t", "", "rectangular"}),
                    "'rectangular'"));
}

TEST(Accounting, StaysQuietAboutWhatIsHarmless) {
  expect_quietly_the_four(
      four("lab,value,u,Remarks", 1, {"", "late", "measured twice", "measured at 23 °C"}));
  expect_quietly_the_four(four("lab,value,u,Poznámka", 1, {"", "opožděno", "nový most", "ok"}));
  expect_quietly_the_four(four("lab,value,u,Method", 1, {"IDMS", "IDMS", "ICP", "ICP"}));
  expect_quietly_the_four(four("lab,value,u,U(d)", 1, {"0.07", "0.09", "0.04", "0.11"}));
  expect_quietly_the_four(four("lab,value,u,Type A", 1, {"0.01", "0.02", "0.01", "0.03"}));
  expect_quietly_the_four(
      four("Table 3. Results at 23 °C and 45 % RH\nPilot:,North\n\nLab,Value,u"));
  for (const std::string title :
       {"Table 2", "Comparison EM-K2", "Round 2", "Comparison results 2019", "Vuosi: 2019",
        "Participants: 4", "Date: 1.2.2019", "Temperature: 23", "All results are uncorrelated"})
    expect_quietly_the_four(four(title + "\nLab,Value,u"));
  expect_quietly_the_four(
      four("lab,value,u,Remarks", 1, {"", "box 2", "second try", "Ticket: 17"}));
  expect_quietly_the_four(
      four("lab,value,u,Distribution", 1, {"normal", "Gaussian", "", "normal"}));
}

TEST(Accounting, FindsSummariesByTheirNamesOrByTheirNumbers) {
  for (const std::string rows :
       {"Reference,10.23,0.02", "x_ref,1,1", "Mittelwert,10.18,", "Mean,10.18,\nSD,0.12,\nn,4,"}) {
    const jobs::Table table = results(four("lab,value,u") + rows);
    EXPECT_TRUE(has_the_four(table)) << rows;
    EXPECT_TRUE(says(table.warnings, "looks like a summary and is left out")) << rows;
  }
  const std::string text = four("lab,value,u") + "Keskiarvo,10.23,0.02\n";
  EXPECT_TRUE(says(refusal(text), "it is the weighted mean of the other rows"));
  expect_quietly_the_four(text, {.skip_rows = {"Keskiarvo"}});
  expect_quietly_the_four(text, {.skip_rows = {"6-9"}});
  EXPECT_EQ(results(text, {.keep_rows = {"6"}}).rows.size(), 5);
  EXPECT_TRUE(warns(four("lab,value,u") + "Ortalama,10.18,0.06\n", "it is the mean"));
  EXPECT_TRUE(says(refusal(four("lab,value,u") + "중앙값,10.165,0.1\n"), "it is the median"));
  EXPECT_TRUE(warns(four("lab,value,u") + "Minimi,10.05,0.03\nMaksimi,10.33,0.06\n",
                    "'Maksimi' looks like a summary: it is the greatest value"));
  EXPECT_TRUE(
      warns("lab,value,u\nWest,10.05,0.06\nEast,10.12,0.05\nNorth,10.21,0.04\n"
            "Viitearvo,10.232,0.020\nSouth,10.33,0.03\n",
            "'Viitearvo' looks like a summary"));
  const jobs::Table firms = results("lab,value,u\nMedian Labs,1,1\nTotal SA,2,1\nA,4,1\n");
  EXPECT_EQ(firms.rows.size(), 3);
  EXPECT_TRUE(firms.warnings.empty());
}

TEST(Accounting, FindsAMeanInAnyRowAndNamesThatAreHeadings) {
  // The mean of the four is 10.1775, and s/√n is 0.0605.
  const std::string mean = "Ortalama,10.178,0.060";
  EXPECT_TRUE(warns(four("lab,value,u\n" + mean), "it is the mean of the other rows"));
  EXPECT_TRUE(
      warns("lab,value,u\nEast,10.12,0.05\nNorth,10.21,0.04\nOrtalama,10.1775,0.0605\n"
            "South,10.33,0.03\nWest,10.05,0.06\n",
            "'Ortalama' looks like a summary"));
  EXPECT_TRUE(warns(four("lab,value,u\nNominal,10,0.05"), "If the row is a summary"));
  EXPECT_TRUE(warns(four("lab,value,u") + "True value,10,0.05", "If the row is a summary"));
}

TEST(Accounting, DoubtsAValueThatOneSlipWouldExplain) {
  const std::string start = four("lab,value,u") + "Hill,";
  EXPECT_TRUE(warns(start + "10150,0.05", "decimal mark misplaced? --cell B6=TEXT"));
  EXPECT_TRUE(warns(start + "-10.15,0.05", "Is its sign right?"));
  EXPECT_TRUE(warns(start + "0.05,10.15", "changed places?"));
  EXPECT_TRUE(results(start + "17.3,0.05").warnings.empty());
  EXPECT_TRUE(results("lab,value,u\nA,0.1,1\nB,-0.4,1\nC,0.7,1\nD,100,1\n").warnings.empty());
}

TEST(Accounting, DoubtsAPowerOfTenThatMayScaleTheUnitOrTheValue) {
  EXPECT_TRUE(warns(four("lab,value (V),u (1e-3)", 1000), "as a multiple of 'V' too"));
  expect_quietly_the_four(four("lab,value (V),u (1e-3)", 1000), {.named = {{"u/mV", "3"}}});
  EXPECT_TRUE(results("lab,value (V),u (1e-6)\nA,1000.001,1\nB,1000.003,2\nC,999.999,2\n")
                  .warnings.empty());
}

TEST(Accounting, QuotesAnAsideInAName) {
  const std::string start = four("lab,value,u");
  for (const std::string name : {"(Hill)", "Hill (hylätty)"})
    EXPECT_TRUE(warns(start + name + ",10.3,0.05", "'" + name + "' is read as a name"));
  for (const std::string name : {"Hill (pilot)", "Hill (Finland)", "Hill (2)"})
    EXPECT_TRUE(results(start + name + ",10.3,0.05").warnings.empty()) << name;
}

// With one digit of u, a sound table often has a row with the figures of a summary.
TEST(Accounting, SeldomTakesACoarseResultForASummary) {
  constexpr int kTables = 400;
  std::mt19937 random(1);
  int doubted = 0;
  for (int table = 0; table < kTables; ++table) {
    std::string text = "lab,value,u\n";
    for (int lab = 0; lab < 4 + table % 4; ++lab) {
      const double u = std::uniform_int_distribution(2, 8)(random) / 10.0;
      text +=
          fmt::format("Lab{},{:.1f},{:.1f}\n", lab, std::normal_distribution(10.0, u)(random), u);
    }
    if (refusal(text) != "nothing was refused" || !results(text).warnings.empty()) ++doubted;
  }
  // The reader's stated 1.5 %, and four standard errors of that count.
  EXPECT_LE(doubted, 0.015 * kTables + 4 * std::sqrt(0.015 * kTables));
}

TEST(Accounting, TakesKFromAColumnOfAnotherNameBeforeTheSettingAndSaysSo) {
  const jobs::Table table = results("Lab,Value,U,k95\nA,1,0.5,2.5\nB,1.1,0.4,2\n", {.k = 2});
  EXPECT_EQ(standard_u(table), (Numbers{0.2, 0.2}));
  EXPECT_TRUE(says(table.warnings, "each result has its k from 'k95'"));
}

TEST(Accounting, ReadsInclusionInOtherWords) {
  const std::vector<std::pair<std::string, Texts>> columns{
      {"Used for KCRV", {"yes", "yes", "yes", "no"}},
      {"KCRV", {"1", "1", "1", "0"}},
      {"Outlier", {"", "", "", "x"}},
      {"Ausgeschlossen", {"nein", "nein", "nein", "ja"}},
      {"include", {"x", "x", "x", ""}}};
  for (const auto& [heading, cells] : columns) {
    EXPECT_EQ(numbers(results(four("lab,value,u," + heading, 1, cells)), "include"),
              (Numbers{1, 1, 1, 0}))
        << heading;
  }
}

TEST(Accounting, NeverTakesAPartOrAnotherQuantityForTheUncertainty) {
  EXPECT_TRUE(says(refusal(four("lab,value,uA")), "only the type A part"));
  EXPECT_TRUE(says(refusal(four("lab,value,U(d) (k=2)")), "that of another quantity"));
  EXPECT_TRUE(says(refusal(four("lab,value,SD")), "number of readings"));
  for (const std::string header :
       {"lab,value,u(A),uB", "lab,value,u A,u B", ",,Uncertainty,\nlab,value,A,B"}) {
    EXPECT_EQ(standard_u(results(header + "\nP,1,3,4\n")), Numbers{5}) << header;
  }
  EXPECT_EQ(standard_u(results("lab,Mean,Standard error,Combined std. u\nP,1,3,5\n")), Numbers{5});
  EXPECT_EQ(numbers(results("Lab,Measurement,Correction,u\nA,1,7,1\nB,2,9,1\nC,3,8,1\n"), "value"),
            (Numbers{7, 9, 8}));
}

// 1, 2, 3, 6 have the mean 3 and s² = 14/3.
TEST(Accounting, AveragesReplicates) {
  for (const char* text :
       {"lab,Run 1,Run 2,Run 3,Run 4\nP,1,2,3,6\n", "lab,Replicates,,,\nP,1,2,3,6\n",
        "lab,Readings\nP,1; 2; 3; 6\n", "lab,Replicate,Value\nP,1,1\nP,2,2\nP,3,3\nP,4,6\n",
        "lab,mean,sd,n\nP,3,2.1602468995,4\n"}) {
    const jobs::Table table = results(text);
    EXPECT_EQ(numbers(table, "value"), Numbers{3}) << text;
    EXPECT_NEAR(standard_u(table).at(0), std::sqrt(14.0 / 12), 1e-10) << text;
    EXPECT_EQ(numbers(table, "dof"), Numbers{3}) << text;
  }
  // Welch and Satterthwaite: 3 (5/3)⁴.
  const jobs::Table table = results("lab,mean,s,n,u_B\nP,1,6,4,4\n");
  EXPECT_EQ(standard_u(table), Numbers{5});
  EXPECT_NEAR(numbers(table, "dof").at(0), 625.0 / 27, 1e-12);
}

TEST(Accounting, NamesPointsAndLoops) {
  const auto points = [](const std::string& text) { return texts(results(text), "point"); };
  EXPECT_EQ(points("Lab,K,,Se,\n,x,u,x,u\nA,1,1,2,1\n"), (Texts{"K", "Se"}));
  EXPECT_EQ(points("Lab,CO value,CO u,NO value,NO u\nA,1,1,2,1\n"), (Texts{"CO", "NO"}));
  EXPECT_EQ(points("Lab,value,u,value.1,u.1\nA,1,1,2,1\n"), (Texts{"1", "2"}));
  EXPECT_EQ(points("Point,Quantity,A\n1 V,Value,1\n1 V,u,1\n2 V,Value,2\n2 V,u,1\n"),
            (Texts{"1 V", "2 V"}));
  EXPECT_TRUE(warns("Lab,Taajuus,x,u\nA,1,1,1\n,2,2,1\nB,1,2,1\n,2,1,1\n",
                    "'Taajuus' is taken to name the points"));
  EXPECT_EQ(points("lab,Measurand,Nominal,value,u\nA,CO,2,2,1\nA,CO,4,4,1\n"),
            (Texts{"CO, 2", "CO, 4"}));
  EXPECT_EQ(texts(results("Loop A\nlab,x,u\nP,1,1\nLoop B\nlab,x,u\nQ,2,1\n"), "loop"),
            (Texts{"Loop A", "Loop B"}));
  EXPECT_TRUE(warns("Europe\nlab,x,u\nP,1,1\nAsia\nlab,x,u\nQ,2,1\n", "are compared together"));
}

TEST(Accounting, LeavesOutLimitsAndDoubtsShortRows) {
  EXPECT_TRUE(warns(four("lab,value,u") + "Hill,<0.10,\n", "'Hill' gives only a limit"));
  EXPECT_TRUE(
      warns("Lab\tn\tValue\tu\tdof\nA\t5\t1.5\t0.5\t9\nB\t1.5\t0.5\t12\n", "has only 4 cells"));
  EXPECT_TRUE(says(refusal("Lab;Value;u\nA;1,021;4\nB;998;3\n"), "--decimal"));
  const std::string dates = "lab,value,u,date\nA,1,1,18/11/25\nB,1,1,19/01/17\nC,1,1,20/02/01\n";
  EXPECT_TRUE(says(refusal(dates, {.dates_matter = true}), "--dates year-first"));
}

TEST(NamedColumns, SettleWhatTheHeaderLeavesOpen) {
  const std::string text = four("Laboratoř,Hodnota,Nejistota", 2);
  EXPECT_TRUE(says(refusal(text), "--column value=2 --column u=3"));
  expect_quietly_the_four(text, {.k = 2, .named = {{"value", "Hodnota"}, {"U", "3"}}});
  expect_quietly_the_four(four(""), {.named = {{"lab", "1"}, {"value", "2"}, {"u", "C"}}});
  expect_quietly_the_four(four("lab,value,u,Q", 1, {"4", "5", "9", "12"}),
                          {.named = {{"ignore", "Q"}}});
  EXPECT_TRUE(says(refusal(text, {.named = {{"valeu", "2"}}}), "Did you mean 'value'?"));
  EXPECT_TRUE(
      says(refusal(text, {.named = {{"value", "9"}}}), "names '9', which is not in this table"));
  EXPECT_EQ(
      standard_u(results("lab,x\nA,1.0(4)\n", {.k = 2, .named = {{"U", "x"}, {"value", "x"}}})),
      Numbers{0.2});
}

TEST(TableView, HasTheCellsAndRolesOfATableThatIsRefused) {
  const jobs::TableView view =
      jobs::view_results_table({"t.csv", "NMI,Result,u\nA,1,1\nB,O.5,1\nC,1,1\n"}, {}, 2);
  EXPECT_FALSE(view.table);
  EXPECT_EQ(view.columns.at(1).role, "value");
  EXPECT_EQ(view.lines.at(1).cells, (Texts{"B", "O.5", "1"}));
  EXPECT_EQ(view.more_lines, 1);
  EXPECT_EQ(std::pair(view.fault.line, view.fault.column),
            (std::pair<std::size_t, std::size_t>(3, 2)));
  EXPECT_TRUE(says(refusal("Lab,A,B\nValue,1,O.5\nu,1,1\n"), "t.csv:2: value of 'B'"));
}

}  // namespace
}  // namespace gumshoe::testing
