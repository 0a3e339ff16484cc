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

}  // namespace
}  // namespace gumshoe::testing
