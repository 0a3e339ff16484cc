#include <array>

#include "jobs/read/text/text.hpp"
#include "tests/jobs/grid/grids.hpp"
#include "tests/jobs/table/savings/workbooks.hpp"

namespace gumshoe::testing {
namespace {

Parts one_sheet(const Cells& rows, const std::string& more = "") {
  return workbook_parts({{"S", sheet_data(rows) + more}});
}

jobs::Grid formatted(const std::string& value, const std::string& code) {
  Parts parts = one_sheet({{R"(<c s="1"><v>)" + value + "</v></c>"}});
  parts["xl/styles.xml"] = "<styleSheet><numFmts><numFmt numFmtId='170' formatCode='" +
                           jobs::replace_all(code, "<", "&lt;") +
                           "'/></numFmts><cellXfs><xf/><xf numFmtId='170'/></cellXfs></styleSheet>";
  return grid_of(zipped(parts, false));
}

std::string seen_text(const std::string& runs) {
  return picture(zipped(one_sheet({{"<c t='inlineStr'><is>" + runs + "</is></c>"}}), false)).at(0);
}

std::string text_run(const std::string& font, const std::string& text) {
  return "<r><rPr>" + font + "</rPr><t>" + text + "</t></r>";
}

TEST(NumberFormats, ShowUnitsScalesAndWords) {
  const std::vector<std::array<std::string, 3>> cases{
      {"1.5", R"(0.00\ \m\V)", "1.50{mV}"},
      {"1.5", "0.0 mV", "1.5{mV}"},
      {"1.5", R"(General" ms")", "1.5{ms}"},
      {"1.5", "0.0 [$µm-407]", "1.5{µm}"},
      {"1.5", R"(0.0" m/s; dry")", "1.5{m/s; dry}"},
      {"0.07", "0%", "7{%}"},
      {"0.07", "%0", "7{%}"},
      {"0.07", R"(0.00\%)", "0.07{%}"},
      {"10210", "0.00,", "10.21"},
      {"2500000", R"(#,##0.0,," MΩ")", "2.5{MΩ}"},
      {"1234.5", "#,##0.0", "1234.5"},
      {"1.000012", R"(0.000\ 000)", "1.000012"},
      {"0.00012", R"(0.0E+00" A")", "1.2E-04{A}"},
      {"-2", R"f(0.0" V";[Red]\(0.0" V"\))f", "-2.0{V}"},
      {"2", "+0.0;-0.0;0", "2.0"},
      {"0.04", R"("±"0.00)", "0.04"},
      {"2", R"("k = "0)", "2"},
      {"7", R"("Lab "0)", "Lab 7"},
      {"0", R"f(_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_);_(@_))f", "0"},
      {"0", R"(0.0;-0.0;"-")", "0.0"},
      {"0", R"("yes";;"no")", "no"},
      {"5", ";;;", "?5"},
      {"0.5", R"([<1]0.0" low";[>9]0" high";0)", "0.5{low}"},
      {"5", R"([<1]0.0" low";[>9]0" high";0)", "5"},
      {"0.25", "# ?/4", "0.25"},
      {"43497", R"([$-809]d\ mmm\ yyyy;@)", "2019-02-01"},
      {"1021", R"(0"."00)", R"(1021 in the number format 0"."00)"}};
  for (const auto& [value, code, seen] : cases)
    EXPECT_EQ(picture(formatted(value, code)), Texts{seen}) << code;
  EXPECT_TRUE(says(formatted("10210", "0.00,").warnings, "divides by thousands"));
  EXPECT_DOUBLE_EQ(formatted("0.00123", "0.0%").rows[0].cells[0].shown_digit, 0.1);
}

TEST(XlsxText, IsWhatItsFontsShow) {
  const std::string raised = "<vertAlign val='superscript'/>";
  EXPECT_EQ(seen_text(text_run("", "5") + text_run(raised, "2)")), "5²⁾");
  EXPECT_EQ(seen_text(text_run("", "20 ") + text_run(raised, "o") + text_run("", "C")), "20 °C");
  EXPECT_EQ(seen_text(text_run("", "x") + text_run(raised, "Q*")), "x^Q*");
  EXPECT_EQ(seen_text(text_run("<rFont val='Symbol'/>", "n \uF057")), "ν Ω");
  EXPECT_EQ(seen_text(text_run("<rFont val='Wingdings'/>", "ü")), "✓");
  EXPECT_EQ(seen_text(text_run("<strike/>", "A")), "~A");
  EXPECT_EQ(seen_text(text_run("<strike val='0'/>", "A")), "A");
}

TEST(XlsxText, IsUnescapedOnceAndJoinedRoundComments) {
  EXPECT_EQ(seen_text("<t>a_x005F_x000D_b_x000D_c_x00e9__xD842__xDFB7__x12_</t>"),
            "a_x000D_b cé𠮷_x12_");
  EXPECT_EQ(seen_text("<t>No<!-- a -->rth<!-- b --> <![CDATA[<1>]]></t>"), "North <1>");
  EXPECT_EQ(picture(zipped(one_sheet({{"<c><v>10.<!-- a -->21</v></c>"}}))), Texts{"10.21"});
}

TEST(XlsxFormulas, ThatWereNeverCalculatedAreErrors) {
  const auto with_results = [](const std::string& second, const std::string& settings) {
    Parts parts =
        one_sheet({{"<c><f>A2</f><v>0</v></c>", "<c><f>B2</f><v>" + second + "</v></c>", "0"}});
    std::string& workbook = parts["xl/workbook.xml"];
    workbook.insert(workbook.rfind("</workbook>"), settings);
    return grid_of(zipped(parts, false));
  };
  const std::string on_load = "<calcPr fullCalcOnLoad='1'/>";
  EXPECT_EQ(picture(with_results("0", on_load)), Texts{"!=A2|!=B2|0"});
  EXPECT_EQ(picture(with_results("3", on_load)), Texts{"0|3|0"});
  EXPECT_TRUE(says(with_results("3", on_load).warnings, "may be out of date"));
  EXPECT_TRUE(says(with_results("0", "").warnings, "all the formulas on this sheet give 0"));
  EXPECT_TRUE(with_results("3", "").warnings.empty());
}

TEST(XlsxSheet, HidesWhatIsShutOrCovered) {
  const std::string more =
      "<cols><col min='3' max='16384' width='0'/></cols>"
      "<mergeCells><mergeCell ref='A1:B2'/></mergeCells>";
  EXPECT_EQ(picture(zipped(one_sheet({{"a", "b", "c"}, {"d", "e"}, {"f", "g"}}, more))),
            (Texts{"a||?c", "f|g"}));
  EXPECT_EQ(jobs::Grid().address(7, 27), "cell AB7");
}

TEST(XlsxSheet, WarnsOfAConditionThatStrikesThrough) {
  Parts parts =
      one_sheet({{"a"}}, "<conditionalFormatting><cfRule dxfId='0'/></conditionalFormatting>");
  parts["xl/styles.xml"] = "<styleSheet><dxfs><dxf><font><b/></font></dxf></dxfs></styleSheet>";
  EXPECT_TRUE(grid_of(zipped(parts)).warnings.empty());
  parts["xl/styles.xml"] = jobs::replace_all(parts["xl/styles.xml"], "<b/>", "<strike/>");
  EXPECT_TRUE(says(grid_of(zipped(parts)).warnings, "conditional formatting"));
}

TEST(OtherSheets, ThatCouldHoldTheDataAreNamed) {
  const auto lab_in_the_corner = [](const jobs::Grid& grid) {
    return jobs::Fit{grid.rows[0].cells[0].text == "lab"};
  };
  const auto read = [&](const std::vector<Sheet>& sheets, const std::string& choice = "") {
    return jobs::read_grid({"t.xlsx", zipped(workbook_parts(sheets), false)}, {.sheet = choice},
                           lab_in_the_corner);
  };
  const Sheet known{"Draft", sheet_data({{"lab", "x", "u"}, {"A", "1", "1"}})};
  const Sheet unknown{"Final", sheet_data({{"who", "what"}, {"A", "1.2(3)"}, {"B", "2 ± 1"}})};
  const Sheet notes{"Notes", sheet_data({{"Year", "2019"}, {"Draft", "2"}, {"Pilot", "A"}})};
  const Sheet hidden{"Old", known.xml, true};
  EXPECT_TRUE(read({notes, known}).warnings.empty());
  EXPECT_TRUE(says(read({unknown, known}).warnings, "'Draft' is read, but 'Final' could hold"));
  EXPECT_TRUE(read({unknown, known}, "Draft").warnings.empty());
  EXPECT_TRUE(says(read({hidden, known}).warnings, "'Old' (hidden) could hold"));
  EXPECT_TRUE(says(read({hidden}).warnings, "is hidden, and is read"));
  EXPECT_TRUE(says(refusal_of([&] { read({notes, hidden}); }), "may be on 'Old' (hidden)"));
}

}  // namespace
}  // namespace gumshoe::testing
