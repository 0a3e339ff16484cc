#include "tests/jobs/grid/grids.hpp"

namespace gumshoe::testing {
namespace {

TEST(Separators, AreFoundUnderUnknownHeadings) {
  EXPECT_EQ(picture("kdo;kolik;chyba\nA;1,2;0,3\nB;1,4;0,2\n").back(), "B|1,4|0,2");
  EXPECT_EQ(picture("kdo kolik chyba\nA 1,2 0,3\nB 1,4 0,2\n").back(), "B|1,4|0,2");
  EXPECT_EQ(picture("kdo, kolik, chyba\nA, 1.2, 0.3\nB, 1.4, 0.2\n").back(), "B|1.4|0.2");
  EXPECT_TRUE(says(grid_refusal("<html><table>"), "this is a web page"));
}

TEST(Spaces, WideGapsKeepNamesAndDigitGroupsWhole) {
  EXPECT_EQ(picture("Lab name    Mean value    u\n"
                    "--------    ----------    -\n"
                    "NMI 2    1 021.5    0.4\n"
                    "B    998.1  ±  0.2    0.5\n"),
            (Texts{"Lab name|Mean value|u", "NMI 2|1 021.5|0.4", "B|998.1 ± 0.2|0.5"}));
}

TEST(Spaces, AlignmentShowsWhichCellIsEmpty) {
  EXPECT_EQ(picture("Lab      n   Value      u   Remark\n"
                    "Nörth    5   10.21   0.04\n"
                    "南方         10.12   0.05   came late\n"),
            (Texts{"Lab|n|Value|u|Remark", "Nörth|5|10.21|0.04", "南方||10.12|0.05|came late"}));
  EXPECT_TRUE(says(grid_refusal("Lab  n  Value  u\nNorthern  5  10.21  0.04\nB  10.12  0.05\n"),
                   "t.csv:3: the line has 3 cells where others have 4"));
}

TEST(Spaces, SingleOnesAreEnoughWhereTheWordsAddUp) {
  EXPECT_EQ(picture("Table 2. Results of 2019\n"
                    "Lab Measured value / V U (k = 2)\n"
                    "North Cape 10.21 0.08\nEast n/a -\nWest -1.5 × 10⁻³ 0.1\n"
                    "* Measured on 3 and 4 May, and again in June\n"),
            (Texts{"Table 2. Results of 2019", "Lab|Measured value / V|U (k = 2)",
                   "North Cape|10.21|0.08", "East|n/a|-", "West|-1.5 × 10⁻³|0.1",
                   "* Measured on 3 and 4 May, and again in June"}));
  EXPECT_EQ(picture("\"lab\" \"x\"\n\"1\" \"A B\" 2\n\"2\" \"C\" 3\n"),
            (Texts{"|lab|x", "1|A B|2", "2|C|3"}));
  EXPECT_EQ(picture("A B\nA 1 0.5\nB 0.5 1\n").front(), "|A|B");
}

TEST(Spaces, ThatLeaveTheCellsInDoubtAreRefused) {
  const std::string rows = "A 10.21 0.04\nB 10.12 0.05\n";
  EXPECT_TRUE(
      says(grid_refusal("Lab Value u\n" + rows + "NMI 2 10.3 0.03\n"), "t.csv:4: single spaces"));
  EXPECT_TRUE(says(grid_refusal("Lab Value u\nC 1 010.3 0.03\n" + rows), "t.csv:2: single spaces"));
  EXPECT_TRUE(says(grid_refusal("Lab Value Std Unc\n" + rows), "t.csv:1: single spaces"));
  EXPECT_TRUE(says(grid_refusal("Lab Value\n" + rows), "t.csv:1: single spaces"));
}

TEST(Markdown, IsReadAsItIsRendered) {
  EXPECT_EQ(picture("## At 1 kHz\n\n"
                    "| **Lab** | *x*<sub>i</sub> | $u_c$ / &micro;V |\n"
                    "|:--|--:|:-:|\n"
                    "| A\\|B* | 1.5[^1] | 2×10<sup>-3</sup> |\n"
                    "| ~~C~~ | | u_a_b |\n"),
            (Texts{"At 1 kHz", "Lab|xi|u_c / µV", "A|B*|1.5¹|2×10⁻³", "~C||u_a_b"}));
  EXPECT_EQ(picture("a | b\n--- | ---\n1,5 | 2\n"), (Texts{"a|b", "1,5|2"}));
}

TEST(SoftHyphen, IsAMinusWhereASignBelongs) {
  EXPECT_EQ(picture("No\u00ADrth,\u00AD10.12,1e\u00AD3,Lane\u00AD3,1\u00AD2\n"),
            Texts{"North|-10.12|1e-3|Lane3|12"});
}

}  // namespace
}  // namespace gumshoe::testing
