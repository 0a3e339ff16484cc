#include "tests/app/comparison/figures.hpp"

namespace gumshoe::testing {
namespace {

class TableFlags : public Program {};

TEST_F(TableFlags, TheVerbTablePrintsTidyRowsThatReadAgain) {
  write("r.csv", "Lab,1 kHz,,5 kHz,\n,x / V,U (k=2) / mV,x / V,U (k=2) / mV\nA,1.5,400,2.5,600\n");
  const std::string tidy = "lab,value,u,point,unit\nA,1.5,0.2,1 kHz,V\nA,2.5,0.3,5 kHz,V\n";
  const Ended ended = gumshoe("table r.csv");
  EXPECT_EQ(ended.out, tidy);
  EXPECT_EQ(ended.err, "");
  write("tidy.csv", tidy);
  EXPECT_EQ(gumshoe("table - <tidy.csv").out, tidy);
  write("bad.csv", "lab,value,U\nA,1,1\n");
  expect_refusal("table bad.csv", {"bad.csv:1", "--k"});
  const Json view = result_of("table bad.csv", 2);
  EXPECT_EQ(view["columns"][2]["role"], "U");
  EXPECT_EQ(view["error"]["column"], 3);
}

// The weights are 1 and 1/4, so the mean of 1 and 6 is 2.
TEST_F(TableFlags, NameColumnsAndRowsAsTheKeysDo) {
  write("r.csv", "Kdo,Kolik,Nejistota,Q\nA,1,1,7\nB,6,2,8\nPrůměr,2,0.9,9\n");
  const Json flags = result_of(
      "compare - --column value=Kolik --column u=3 --column ignore=Q --skip-rows 4 --trials 1000 "
      "<r.csv");
  const Json keys = evaluated(
      "[comparison]\nresults = 'r.csv'\ncolumns = { value = 'Kolik', u = 3, ignore = [4] "
      "}\nskip_rows = ['Průměr']",
      "--trials 1000");
  for (const Json& result : {flags, keys})
    EXPECT_NEAR(at(result, "/points/0/references/0/value"), 2, kExact);
  expect_refusal("compare r.csv --column value", {"ROLE=HEADING"});
  expect_refusal("link - - <r.csv", {"one file only"});
}

TEST_F(TableFlags, ASupersededResultGetsItsDoeAndNoWeight) {
  write("r.csv",
        "lab,date,value,u,include\nA,1999-03-01,7,1,no\nA,2008-05-01,1,1,yes\nB,2001-01-01,3,1,"
        "yes\n");
  const Json result = result_of("compare r.csv --trials 1000");
  EXPECT_NEAR(at(result, "/points/0/references/0/value"), 2, kExact);
  EXPECT_NEAR(at(result, "/points/0/labs/0/doe/d"), 5, kExact);
  EXPECT_TRUE(has(result["points"][0]["labs"][0].dump(), {"A (1999-03-01)"}));
}

TEST_F(TableFlags, ABudgetIsConvertedToTheUnitOfTheResults) {
  write("r.csv", "lab,value / V\nA,1\nB,6\n");
  write("b.csv", "lab,component,u / mV\nA,all,3000\nB,all,4000\n");
  const Json result = result_of("compare r.csv --budgets b.csv --trials 1000");
  EXPECT_NEAR(at(result, "/points/0/references/0/u"), 2.4, kExact);
}

// u = 3 V and an instability of 4 V make 5 V for each result.
TEST_F(TableFlags, EveryTableThatServesResultsIsHeldToTheirUnit) {
  write("r.csv", "lab,value / V,u / V\nA,1,3\nB,6,3\n");
  write("bare.csv", "lab,value,u\nA,1,3\nB,6,3\n");
  write("i.csv", "u / mV\n4000\n");
  const std::string unstable = "'\nstandard.instability = 'i.csv'\n";
  EXPECT_NEAR(at(evaluated("[comparison]\nresults = 'r.csv" + unstable, "--trials 1000"),
                 "/points/0/references/0/u"),
              5 / std::sqrt(2.0), kExact);
  write("s.toml", "[comparison]\nresults = 'bare.csv" + unstable);
  EXPECT_TRUE(has(gumshoe("run s.toml --trials 1000").err, {"i.csv:2", "in mV", "not converted"}));

  write("g.csv", "value / mV,u / mV\n2000,500\n");
  const Json link = evaluated(
      "[regional]\nresults = 'r.csv'\n[link]\nunit = 'mV'\ngiven = 'g.csv'\n", "--trials 1000");
  EXPECT_NEAR(at(link, "/points/0/link/value"), 2, kExact);
  EXPECT_EQ(link["unit"], "V");

  write("t.csv", "lab,value / V,u / V,T\nA,1,3,20\nB,6,3,21\n");
  write("c.csv", "influence,reference,value / (mV/K),u\nT,20,500,1\n");
  write("s.toml", "[comparison]\nresults = 't.csv'\nstandard.influences = 'c.csv'\n");
  expect_refusal("run s.toml", {"c.csv:2", "mV/K", "results are in V"});
}

TEST_F(TableFlags, AUnitThatTheTableContradictsDoesNotLabelItsFigures) {
  write("r.csv", "lab,value / V,u / V\nA,1,3\nB,6,3\n");
  EXPECT_EQ(result_of("compare r.csv --unit mV --trials 1000")["unit"], "V");
  EXPECT_TRUE(has(gumshoe("compare r.csv --unit mV --trials 1000").err, {"--unit", "states 'V'"}));
}

TEST_F(TableFlags, ARefusedCellCanBeGivenWithoutEditingTheFile) {
  write("r.csv", "lab,value,u\nA,1,1\nB,six,2\n");
  write("c.csv", "lab,value,u\nA,1,1\nB,6,2\n");
  expect_refusal("compare r.csv", {"r.csv:3", "--cell B3=TEXT", "--skip-rows 3"});
  const Json flags = result_of("compare r.csv --cell B3=6 --trials 1000");
  const Json keys =
      evaluated("[comparison]\nresults = 'r.csv'\ncells = { b3 = 6 }", "--trials 1000");
  for (const Json& result : {flags, keys}) {
    EXPECT_NEAR(at(result, "/points/0/references/0/value"), 2, kExact);
    EXPECT_TRUE(has(result.at("run").at("notes").dump(), {"B3 read as '6' in place of 'six'"}));
  }
  expect_refusal("compare r.csv --cell 3B=6", {"no cell such as B7"});
  expect_refusal("compare r.csv --cell B9=6", {"r.csv:9", "holds nothing"});

  const std::string link = "link c.csv r.csv --lab-correlation 0.5 --trials 1000";
  expect_refusal(link, {"--cell r.csv:B3=TEXT"});
  expect_refusal(link + " --cell B3=6", {"which file"});
  EXPECT_NEAR(at(result_of(link + " --cell r.csv:B3=6"), "/points/0/link/value"), 0, kExact);
}

// With r = 1/2 and equal uncertainties of 1, the mean of two has u² = 3/4.
TEST_F(TableFlags, AMatrixNamesItsFaultyCellAndQuotesARemarkThatScalesIt) {
  write("r.csv", "lab,value,u\nA,1,1\nB,2,1\n");
  write("m.csv", "Correlations in %\n,A,B\nA,1,?\nB,,1\n");
  const std::string scenario =
      "[comparison]\nresults = 'r.csv'\n[[comparison.correlations]]\nr = 'm.csv'\n";
  write("s.toml", scenario);
  expect_refusal("run s.toml", {"m.csv:3", "C3=TEXT"});
  const Json result = evaluated(scenario + "cells = { C3 = 0.5 }", "--trials 1000");
  EXPECT_NEAR(at(result, "/points/0/references/0/u"), std::sqrt(0.75), kExact);
  EXPECT_TRUE(has(result.at("warnings").dump(), {"'Correlations in %' is not acted on"}));
}

}  // namespace
}  // namespace gumshoe::testing
