#include "tests/jobs/grid/grids.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace gumshoe::testing {
namespace {

std::string ods(const std::string& table, const std::string& styles = "") {
  return zipped({{"content.xml", "<content><automatic-styles>" + styles +
                                     "</automatic-styles><body><spreadsheet><table name='S'>" +
                                     table + "</table></spreadsheet></body></content>"}},
                false);
}

std::string twos(const std::string& rows, const std::string& columns) {
  return "<table-row number-rows-repeated='" + rows +
         "'><table-cell value-type='float' value='2' " + "number-columns-repeated='" + columns +
         "'/></table-row>";
}

TEST(Ods, RepeatsFilledCellsAndSkipsEmptyOnes) {
  const std::string empty =
      "<table-row number-rows-repeated='4000000000'>"
      "<table-cell number-columns-repeated='4000000000'/></table-row>";
  const jobs::Grid grid = grid_of(ods("<table-row-group>" + twos("2", "3") + "</table-row-group>" +
                                      empty + twos("1", "1") + empty));
  EXPECT_EQ(picture(grid), (Texts{"2|2|2", "2|2|2", "2"}));
  EXPECT_EQ(grid.rows.back().line, 4'000'000'003);
}

TEST(Ods, PastALimitIsRefused) {
  EXPECT_TRUE(says(grid_refusal(ods(twos("1", "4000000000"))), "limit of 2048 columns"));
  EXPECT_TRUE(
      says(grid_refusal(ods(twos("100000", "2000"))), "limit of 1000000 filled cells that repeat"));
  std::string nested = "<table-row/>";
  for (int i = 0; i < 100; ++i) nested.insert(0, "<table-row-group>").append("</table-row-group>");
  EXPECT_TRUE(says(grid_refusal(ods(nested)), "limit of 64 levels"));
  EXPECT_TRUE(says(
      grid_refusal(zipped({{"content.xml", "?"}, {"META-INF/manifest.xml", "<encryption-data/>"}})),
      "has a password"));
}

TEST(Ods, StylesComeFromColumnsAndParents) {
  const std::string styles =
      "<number-style name='N'><number decimal-places='1'/><text> mV</text></number-style>"
      "<style name='unit' family='table-cell' data-style-name='N' parent-style-name='gone'/>"
      "<style name='gone' family='table-cell' parent-style-name='unit'>"
      "<text-properties text-line-through-style='solid'/></style>";
  EXPECT_EQ(
      picture(ods("<table-column/><table-column default-cell-style-name='unit'/>" + twos("1", "3"),
                  styles)),
      Texts{"2|~2.0{mV}|2"});
}

TEST(Ods, CellsOfEveryType) {
  EXPECT_EQ(
      picture(ods(
          "<table-row><table-cell value-type='percentage' value='0.005'/>"
          "<table-cell formula='of:=[.A1]'/><table-cell formula='of:=T(1)'><p/></table-cell>"
          "<table-cell value-type='float' value='0' formula='of:=1/0'><p>Err:532</p></table-cell>"
          "<covered-table-cell><p>under</p></covered-table-cell>"
          "<table-cell><annotation><p>seen</p></annotation><p>No<!---->rth<s/>1</p></table-cell>"
          "</table-row>")),
      Texts{"0.5{%}|!=[.A1]||!Err:532||North 1"});
}

}  // namespace
}  // namespace gumshoe::testing
