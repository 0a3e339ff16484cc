// Which way the laboratories, the points and the quantities run. The data are invented.

#include <fmt/core.h>

#include <set>

#include "jobs/read/table/view.hpp"
#include "tests/jobs/table/reading.hpp"

namespace gumshoe::testing {
namespace {

void expect_two_by_two(const std::string& text) {
  SCOPED_TRACE(text);
  const jobs::Table table = results(text);
  const Numbers u = standard_u(table);
  std::multiset<std::string> read;
  for (std::size_t r = 0; r < u.size(); ++r) {
    const jobs::Row& row = table.rows[r];
    read.insert(fmt::format("{} at {}: {} {}", table.cell(row, "lab").text,
                            table.cell(row, "point").text, table.cell(row, "value").number.value,
                            u[r]));
  }
  EXPECT_EQ(read, (std::multiset<std::string>{"A at 5 V: 1.1 0.1", "B at 5 V: 1.2 0.2",
                                              "A at 9 V: 2.1 0.3", "B at 9 V: 2.2 0.4"}));
  for (const Warning& warning : table.warnings) ADD_FAILURE() << warning.text;
}

TEST(Layout, OnePointAboveItsColumnsIsNoDoubt) {
  const jobs::Table table = results("lab,1 V,1 V\n,value,u\nA,1,0.1\nB,1.1,0.2\n");
  EXPECT_EQ(standard_u(table), (Numbers{0.1, 0.2}));
  EXPECT_TRUE(table.warnings.empty());
}

TEST(Layout, LaboratoriesAndPointsKeepTheirPlacesInEveryArrangement) {
  const std::string by_kind = "A,1.1,2.1,0.1,0.3\nB,1.2,2.2,0.2,0.4\n";
  const std::string by_point = "5 V,x,1.1,1.2\n,u,0.1,0.2\n9 V,x,2.1,2.2\n,u,0.3,0.4\n";
  const std::string by_lab = "5 V,1.1,0.1,1.2,0.2\n9 V,2.1,0.3,2.2,0.4\n";
  for (const std::string& text :
       {",Value,,u,\nNMI,5 V,9 V,5 V,9 V\n" + by_kind,
        ",value,value,u,u\npoint,5 V,9 V,5 V,9 V\nlab,,,,\n" + by_kind, "Point,,A,B\n" + by_point,
        "Lab,,A,B\n" + by_point, "Point,A,,B,\n,x,u,x,u\n" + by_lab,
        "Lab,A,,B,\n,x,u,x,u\n" + by_lab,
        std::string("Lab,,5 V,9 V\nA,x,1.1,2.1\n,u,0.1,0.3\nB,x,1.2,2.2\n,u,0.2,0.4\n"),
        std::string("Lab,5 V,,9 V,\n,R,u,R,u\nA,1.1,0.1,2.1,0.3\nB,1.2,0.2,2.2,0.4\n")}) {
    expect_two_by_two(text);
  }
}

TEST(Layout, WhereOnlyTheCornerTellsLaboratoriesFromPointsItIsFollowed) {
  const std::string rows = ",,A,B\n10,x,1.1,1.2\n,u,0.1,0.2\n20,x,2.1,2.2\n,u,0.3,0.4\n";
  EXPECT_EQ(texts(results("Nominal" + rows), "lab"), (Texts{"A", "B", "A", "B"}));
  EXPECT_EQ(texts(results("Lab" + rows), "lab"), (Texts{"10", "10", "20", "20"}));
  EXPECT_TRUE(says(results("Lab" + rows).warnings, "the other way round, give --column lab=1"));
  EXPECT_EQ(texts(results("Lab" + rows, {.named = {{"lab", "1"}}}), "lab"),
            (Texts{"A", "B", "A", "B"}));
  EXPECT_TRUE(
      says(results("Frequency,50,,400,\n,x,u,x,u\nA,1.1,0.1,2.1,0.3\nB,1.2,0.2,2.2,0.4\n").warnings,
           "If 'A', 'B' are the laboratories, give --column lab=1"));
}

TEST(Layout, PointsAreNotTakenForLaboratories) {
  expect_two_by_two("lab,5 V,9 V\nValue A,1.1,2.1\nu A,0.1,0.3\nValue B,1.2,2.2\nu B,0.2,0.4\n");
  EXPECT_TRUE(says(results("lab,value,u\n5 V,1.1,0.1\n9 V,1.2,0.1\n").warnings,
                   "names such as '5 V' are read as the laboratories"));
}

TEST(Layout, TablesSideBySideAreReadInTurn) {
  expect_two_by_two("5 V,,,,9 V,,\nlab,x,u,,lab,x,u\nA,1.1,0.1,,B,2.2,0.4\nB,1.2,0.2,,A,2.1,0.3\n");
  expect_two_by_two(
      "point,lab,x,u,point,lab,x,u\n5 V,A,1.1,0.1,9 V,B,2.2,0.4\n5 V,B,1.2,0.2,,,,\n"
      "9 V,A,2.1,0.3,,,,\n");
  const std::string both = "lab,x,u,,lab,x,u\nA,1,0.1,,C,1.2,0.1\nB,1.1,0.1,,D,1.3,0.1\n";
  EXPECT_EQ(texts(results(both), "lab"), (Texts{"A", "B", "C", "D"}));
  EXPECT_EQ(numbers(results(both), "value"), (Numbers{1, 1.1, 1.2, 1.3}));
  EXPECT_EQ(jobs::view_results_table({"t.csv", both}, {}, 9).lines.at(3).cells,
            (Texts{"D", "1.3", "0.1"}));
  EXPECT_TRUE(says(results(both, {.named = {{"lab", "1"}}}).warnings, "a second table"));

  const std::string mistyped = both + "E,1,0.1,,F,1.2.3,0.1\n";
  EXPECT_TRUE(says(refusal(mistyped), "--cell F4=TEXT"));
  EXPECT_TRUE(says(refusal(mistyped), "--skip-rows 'F'"));
  EXPECT_EQ(texts(results(mistyped, {.skip_rows = {"F"}}), "lab"),
            (Texts{"A", "B", "E", "C", "D"}));
}

TEST(Layout, TitlesNameLaboratoriesOnlyAboveAColumnOfPoints) {
  const std::string block = "Kód,value,u\n11,1.1,0.1\n12,1.2,0.1\n";
  EXPECT_TRUE(says(refusal("Lead\n" + block + "Zinc\n" + block), "there is no column 'lab'"));
}

TEST(Layout, ATurnedBlockFindsItsTitleAmongOtherLines) {
  expect_two_by_two(
      "Draft B\n5 V\nAll on time\nlab,A,B\nx,1.1,1.2\nu,0.1,0.2\n\n9 "
      "V\n\n\nlab,B,A\nx,2.2,2.1\nu,0.4,0.3\n");
}

TEST(Layout, TablesSideBySideThatDifferAreRefused) {
  for (const char* text : {"lab,x,u,,lab,x,U\nA,1,0.1,,C,1.2,0.2\n",
                           "lab,x,u,,lab,x,u\n5 V\nA,1,0.1,,B,1.2,0.1\n9 V\nA,2,0.1,,B,2.2,0.1\n"})
    EXPECT_TRUE(says(refusal(text), "could both be lab")) << text;
}

TEST(Layout, ValuesAndUncertaintiesMayHaveRowsOfTheirOwn) {
  for (const char* text :
       {"lab,quantity,5 V,9 V\nA,value,1.1,2.1\nB,value,1.2,2.2\nB,u,0.2,0.4\nA,u,0.1,0.3\n",
        "quantity,lab,5 V,9 V\nvalue,A,1.1,2.1\n,B,1.2,2.2\nU (k=2),A,0.2,0.6\n,B,0.4,0.8\n",
        "lab,point,variable,value\nA,5 V,x,1.1\nA,9 V,x,2.1\nB,5 V,x,1.2\nB,9 V,x,2.2\n"
        "A,5 V,u,0.1\nA,9 V,u,0.3\nB,5 V,u,0.2\nB,9 V,u,0.4\n",
        "Table 1: Results\nlab,5 V,9 V\nA,1.1,2.1\nB,1.2,2.2\n\nTable 2: Standard uncertainties\n"
        "lab,5 V,9 V\nB,0.2,0.4\nA,0.1,0.3\n",
        "Messwerte\nLabor;5 V;9 V\nA;1,1;2,1\nB;1,2;2,2\nErweiterte Unsicherheit (k=2)\nA;0,2;0,6\n"
        "B;0,4;0,8\n"})
    expect_two_by_two(text);
}

TEST(Layout, AFaultInAJoinedRowIsNamedWhereItStands) {
  const std::string values = "lab,kind,number\nA,value,1.1\nB,value,1.2\nA,u,0.1\n";
  EXPECT_TRUE(says(refusal(values + "B,u,0.2.\n"), "t.csv:5:"));
  EXPECT_TRUE(says(refusal(values + "B,u,0.2.\n"), "--cell C5=TEXT"));
  EXPECT_EQ(standard_u(results(values + "B,u,0.2.\n", {.cells = {{"C5", "0.2"}}})),
            (Numbers{0.1, 0.2}));
  EXPECT_TRUE(says(refusal(values), "'B' has a value but no uncertainty"));
  EXPECT_TRUE(says(results(values + "B,u,0.2\nC,u,0.3\n").warnings, "'C' has no value"));
}

TEST(Layout, EachPointKeepsItsOwnReplicates) {
  for (const char* header :
       {"Lab,Readings 5 V,,Readings 9 V,\n", "Lab,5 V,,9 V,\n,Run 1,Run 2,Run 1,Run 2\n",
        "Lab,5 V,,9 V,\n,Run 1,Run 2,Run 1,Run 2\n,mV,mV,mV,mV\n",
        "Lab,5 V: Run 1,5 V: Run 2,9 V: Run 1,9 V: Run 2\n"}) {
    const jobs::Table table = results(header + std::string("A,1,2,5,7\nB,2,3,6,7\n"));
    EXPECT_EQ(numbers(table, "value"), (Numbers{1.5, 2.5, 6, 6.5})) << header;
    EXPECT_EQ(texts(table, "point"), (Texts{"5 V", "5 V", "9 V", "9 V"})) << header;
  }
  EXPECT_EQ(numbers(results("Lab,Run 1 (23 °C),Run 2 (24 °C)\nA,1,2\n"), "value"), Numbers{1.5});
  EXPECT_TRUE(says(results("Lab,Run 1,Run 2,Run 3\nA,10.1,10.2,20.1\nB,10.2,10.1,20.3\n").warnings,
                   "'Run 1' and 'Run 3' are averaged"));
  const std::string days = "Lab,Day 1,,Day 2,\n,Run 1,Run 2,Run 1,Run 2\nA,1,2,2,3\nB,2,3,1,2\n";
  EXPECT_TRUE(says(results(days).warnings, "If they are one series"));
  EXPECT_EQ(numbers(results(days, {.cells = {{"D1", ""}}}), "value"), (Numbers{2, 2}));
}

TEST(Layout, PairsOfOtherQuantitiesAreNoPoints) {
  for (const char* header : {"Lab,Value,u,Value ref,u ref\n", "Lab,Result,,Reference,\n,x,u,x,u\n"})
    EXPECT_EQ(numbers(results(header + std::string("A,1,0.1,5,0.2\nB,1.1,0.1,5,0.2\n")), "value"),
              (Numbers{1, 1.1}))
        << header;
}

TEST(Layout, ACoverageFactorJustUnderTheRowsIsNoLaboratory) {
  EXPECT_EQ(standard_u(results("lab,value,U\nA,1,0.2\nB,1.1,0.4\nk = 2\n")), (Numbers{0.1, 0.2}));
}

}  // namespace
}  // namespace gumshoe::testing
